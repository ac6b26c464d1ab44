"""A run that is stopped, killed or damaged goes on to the same bits as one that is not."""

import random
import shutil
import signal
import time

import h5py
import numpy as np

from harness import AUTO, CASE, DATA, FLOW, ProgramTest, column, main, rows, stamps

ONE_STEP = "--parallel.time_limit=0.001s"
ONE_GROUP = "--parallel.ranks_per_group=2"


class Signals(ProgramTest):
    """The flow and the batch each last long enough for a signal to meet them."""

    settings = {
        "flow.burn_in": "12",
        "transport.duration": "6.1",
        "output.fields_every": "4",
        "transport.radial_points": "48",
        "transport.azimuthal_points": "150",
    }

    def test_usr1_to_mpirun_in_the_flow_and_in_the_transport(self):
        self.interrupt("grid.h5", ONE_GROUP, ranks=2)
        self.interrupt("unfinished/cases/*/phi-0000.h5", ONE_GROUP, ranks=2)
        self.assertTrue((self.output / f"unfinished/cases/{CASE}/checkpoint.h5").exists())
        self.assertEqual(rows(self.output / "summary.csv")[0]["status"], "pending")
        self.sweep(ONE_GROUP, ranks=2)
        self.assert_identical(self.output, self.baseline(ONE_GROUP, ranks=2))

    def test_term_and_then_new_cases_that_catch_up_with_the_old(self):
        self.interrupt(
            "unfinished/cases/*/phi-0000.h5", "--sweep.initial_condition=layer",
            number=signal.SIGTERM,
        )
        self.assertTrue((self.output / f"unfinished/cases/{CASE}/checkpoint.h5").exists())
        self.sweep()
        self.assert_identical(self.output, self.baseline())


class TimeLimit(ProgramTest):
    settings = {
        "flow.burn_in": "0.05",
        "transport.duration": "0.1",
        "output.norms_every": "0.03",
        "output.fields_every": "0.07",
        "sweep.initial_condition": "vesicle",
    }

    def test_a_run_that_stops_after_every_step_ends_with_the_same_bits(self):
        codes = []
        while 0 not in codes:
            codes.append(self.start(ONE_STEP).finish().code)
            self.assertIn(codes[-1], (0, 75))
            self.assertLess(len(codes), 60)
        self.assertGreater(len(codes), 6)
        self.assert_identical(self.output, self.baseline())

    def test_every_resume_on_another_number_of_ranks(self):
        for attempt in range(60):
            ranks = (2, 1, 3)[attempt % 3]
            job = self.start(ONE_STEP, f"--parallel.ranks_per_group={ranks}", ranks=ranks).finish()
            if job.code != 75:
                break
        self.expect(job)
        self.assert_close(self.output, self.baseline(), 1e-3)  # the solver's tolerance


class Everything(ProgramTest):
    """Automatic resolution, species, a drive, open walls and tracers, stopped after every step."""

    settings = {
        **AUTO,
        "sweep.initial_condition": "vesicle_disc",
        "apparatus.inner_speed": "1 + sin(20*t)",
        "species.soft.share": "auto",
        "species.disc.rigid": "true",
        "species.disc.reduced_area": "1",
        "solute.inner_transfer": "0.5",
        "solute.inner_value": "1",
        "tracers.count": "50",
        "flow.burn_in": "0.02",
        "transport.duration": "0.05",
        "transport.tolerance": "0.5",
        "transport.max_refinement": "0",
        "output.norms_every": "0.02",
        "output.fields_every": "0.03",
    }

    def test_it_ends_with_the_same_bits(self):
        for runs in range(120):
            if self.start(ONE_STEP).finish().code != 75:
                break
        self.assertGreater(runs, 20)
        self.assert_identical(self.output, self.baseline())

    def test_three_ranks_agree_with_one(self):
        self.sweep("--parallel.ranks_per_group=3", ranks=3)
        self.assert_close(self.output, self.baseline(), 1e-3)


class InterpolatedRows(ProgramTest):
    """A steady drive and automatic steps, which are far longer than the time between rows."""

    settings = {
        **AUTO,
        "sweep.area_fraction": "0.03",
        "sweep.peclet": "2000",
        "sweep.initial_condition": "dye",
        "transport.duration": "16",
        "transport.tolerance": "0.05",
        "transport.max_refinement": "0",
        "output.fields_every": "7",
    }
    series = "cases/af0.03_vc1_s1_pe2000_dye.csv"

    def test_they_resume_with_the_same_bits(self):
        for output in (self.output, self.folder / "whole"):  # the flow need not be stopped
            self.sweep("--sweep.initial_condition=moon", output=output)
        self.sweep(output=self.folder / "whole")
        for runs in range(120):
            if self.start(ONE_STEP).finish().code != 75:
                break
        self.assertGreater(runs, 20)
        self.assert_identical(self.output, self.folder / "whole")

    def test_they_do_not_depend_on_each_other(self):
        self.sweep("--output.norms_every=0.7")
        dense = {row["t"]: row for row in rows(self.baseline() / self.series)}
        for row in rows(self.output / self.series):
            self.assertEqual(row, dense[row["t"]])

    def test_they_are_close_to_those_of_short_steps(self):
        given = ("step=0.8", "advection_step=0.4", "radial_points=64", "azimuthal_points=256")
        self.sweep("--transport.tolerance=inf", *("--transport." + key for key in given))
        own, stepped = (rows(run / self.series) for run in (self.baseline(), self.output))
        for name in ("mean", "l2", "mix_norm", "inside_mean"):
            difference = abs(column(own, name) - column(stepped, name))
            self.assertLess(max(difference / column(own, "l2")), 0.05 / 10, name)


class Damage(ProgramTest):
    def stop_with_two_checkpoints(self, folder):
        if folder.startswith("cases"):
            self.sweep("--sweep.initial_condition=vesicle")
        work = self.output / "unfinished" / folder
        while not (work / "checkpoint.previous.h5").exists():
            self.sweep(ONE_STEP, code=75)
        return work

    def resume(self, *parts):
        stderr = self.sweep().stderr
        for part in ("checkpoint.h5 is damaged",) + parts:
            self.assertEqual(stderr.count(part), 1, stderr)
        self.assertNotIn("HDF5-DIAG", stderr)
        self.assert_identical(self.output, self.baseline())

    def test_a_truncated_checkpoint_of_a_flow(self):
        path = self.stop_with_two_checkpoints("flows/" + FLOW) / "checkpoint.h5"
        path.write_bytes(path.read_bytes()[:20000])
        self.resume("goes on from the previous checkpoint")

    def test_a_flipped_bit_in_a_checkpoint_of_a_case(self):
        path = self.stop_with_two_checkpoints("cases/" + CASE) / "checkpoint.h5"
        with h5py.File(path) as file:
            place = file["state/phi"].id.get_offset() + 4000
        data = bytearray(path.read_bytes())
        data[place] ^= 1
        path.write_bytes(data)
        self.resume("checksum", "goes on from the previous checkpoint")

    def test_both_checkpoints_damaged(self):
        for path in self.stop_with_two_checkpoints("flows/" + FLOW).glob("checkpoint*"):
            path.write_bytes(b"")
        self.resume("starts from its beginning")


class KillTest(ProgramTest):
    settings = {
        "flow.burn_in": "4",
        "output.checkpoint_every": "0.03s",
        "parallel.ranks_per_group": "2",
    }

    def stage(self):
        for name, pattern in (
            ("writing", "**/*.partial"),
            ("transport", "flows/*.h5"),
            ("flow", "unfinished/flows/*/checkpoint*"),
        ):
            if any(self.output.glob(pattern)):
                return name
        return "placing"

    def kill_and_resume(self, moments, seed):
        """Returns the stage of each kill. Every fifth run has two ranks."""
        spans = {}
        for ranks in (1, 2):
            job = self.start(output=self.folder / f"whole-{ranks}", ranks=ranks)
            job.wait_for(self.folder / f"whole-{ranks}", ".lock")
            begin = time.monotonic()
            job.wait_for(self.folder / f"whole-{ranks}", f"cases/{FLOW}_pe100_vesicle.csv")
            spans[ranks] = time.monotonic() - begin
            self.expect(job)

        chance = random.Random(seed)
        stages = []
        for moment in range(moments):
            ranks = 2 if moment % 5 == 1 else 1
            shutil.rmtree(self.output, ignore_errors=True)
            job = self.start(ranks=ranks)
            job.wait_for(self.output, ".lock")
            time.sleep(spans[ranks] * (moment + chance.random()) / moments)
            job.kill()
            stages.append(self.stage())
            with self.subTest(moment=moment, stage=stages[-1]):
                self.assertNotIn("damaged", self.sweep(ranks=ranks).stderr)
                self.assert_identical(self.output, self.folder / f"whole-{ranks}")
        return stages


class Kills(KillTest):
    def test_a_few_seeded_moments(self):
        self.kill_and_resume(4, seed=1)


class FormatOne(ProgramTest):
    """tests/data/format1 was written by the first release, and must stay readable."""

    def test_its_result_opens_and_its_checkpoints_resume(self):
        shutil.copytree(DATA / "format1/results", self.output)
        done = stamps(self.output, "*/*.h5")
        status = self.vesmix("status", self.output).stdout
        self.assertRegex(status, r"_s1 +done")
        self.assertRegex(status, r"_s2 +waiting +checkpoint at")
        self.assertRegex(status, r"_s1_pe100_dye +waiting +checkpoint at")

        job = self.vesmix(
            "run", self.output / "config.ini", "--output", self.output, "--parallel.time_limit="
        )
        self.assertNotIn("damaged", job.stderr)
        self.assertLess(done.items(), stamps(self.output, "*/*.h5").items())
        expected = {row["case"]: row for row in rows(DATA / "format1/expected.csv")}
        actual = rows(self.output / "summary.csv")
        self.assertEqual({row["case"] for row in actual}, expected.keys())
        for row in actual:
            for name in ("eta_final", "mean_speed", "relative_viscosity"):
                self.assertAlmostEqual(
                    float(row[name]), float(expected[row["case"]][name]), delta=1e-4
                )

    def test_it_grows_with_a_config_that_omits_its_steps(self):
        shutil.copytree(DATA / "format1/results", self.output)
        config = self.folder / "first.ini"
        lines = (self.output / "config.ini").read_text().splitlines(keepends=True)
        config.write_text("".join(line for line in lines if "step =" not in line))
        for peclet in ("100,200", "100,300"):
            options = (f"--sweep.peclet={peclet}", "--parallel.time_limit=")
            self.vesmix("run", config, "--output", self.output, *options)
        summary = rows(self.output / "summary.csv")
        self.assertEqual(
            [(row["status"], row["step"], row["advection_step"]) for row in summary],
            [("done", "0.04", "0.01")] * 5,
        )


class FormatTwo(ProgramTest):
    """tests/data/format2 must stay readable too."""

    def test_its_results_open_and_its_checkpoints_resume(self):
        shutil.copytree(DATA / "format2/results", self.output)
        done = stamps(self.output, "*/*.h5")
        self.assertEqual(self.vesmix("status", self.output).stdout.count("checkpoint at"), 3)
        job = self.vesmix(
            "run", self.output / "config.ini", "--output", self.output, "--parallel.time_limit="
        )
        self.assertNotIn("damaged", job.stderr)
        self.assertLess(done.items(), stamps(self.output, "*/*.h5").items())
        for table, names in (("summary", ("eta_final", "sherwood")), ("flows", ("lyapunov",))):
            actual = rows(self.output / f"{table}.csv")
            expected = rows(DATA / f"format2/expected_{table}.csv")
            for name in names:
                np.testing.assert_allclose(column(actual, name), column(expected, name), 1e-3)


if __name__ == "__main__":
    main()
