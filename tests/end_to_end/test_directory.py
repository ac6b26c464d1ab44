"""A run keeps to its own directory, and what a directory has stored stays within reach."""

import os
import re
import shutil
import signal
import tempfile
from contextlib import contextmanager
from pathlib import Path

import h5py
import numpy as np

from harness import CASE, FLOW, ProgramTest, main, rows, stamps

SOURCE = re.compile(r">(?:FILE:)?([^<>]*):(/[^<>:]*)<")
OTHER = ("--vesicles.bending_modulus=0.5", "--flow.burn_in=0.5")


class Suspended(ProgramTest):
    """The first run is held in its flow, while another config finishes under the same name."""

    # The flow must last for many checkpoints, even on a fast machine.
    settings = {"flow.burn_in": "80", "output.checkpoint_every": "0.05s"}

    @contextmanager
    def suspended(self, *options, ranks=1):
        job = self.start(*options, ranks=ranks)
        job.wait_for(self.output, "unfinished/flows/*/checkpoint.h5")
        ids = job.rank_ids()
        for pid in ids:
            os.kill(pid, signal.SIGSTOP)
        try:
            self.assertFalse((self.output / f"flows/{FLOW}.h5").exists())
            yield job
        finally:
            for pid in ids:
                os.kill(pid, signal.SIGCONT)

    def each_layout(self):
        """On one rank, on one group, and with a flow on a rank that does not hold the lock."""
        top = self.output
        for ranks, group, seeds in ((1, 1, "1"), (2, 2, "1"), (2, 1, "1,2")):
            self.output = top / f"{ranks} {group}"
            yield ranks, (f"--parallel.ranks_per_group={group}", f"--sweep.seed={seeds}")

    def test_a_deleted_directory_ends_the_run(self):
        for ranks, options in self.each_layout():
            with self.suspended(*options, ranks=ranks) as job:
                shutil.rmtree(self.output)
                self.sweep(*OTHER)
                before = stamps(self.output, "**/*")
            self.assert_one_error(self.expect(job, 1), "deleted or replaced")
            self.assertEqual(stamps(self.output, "**/*"), before)

    def test_a_moved_directory_is_followed(self):
        for ranks, options in self.each_layout():
            with self.suspended(*options, ranks=ranks) as job:
                moved = self.output.rename(f"{self.output} moved")
                self.sweep(*OTHER)
                before = stamps(self.output, "**/*")
            self.assertIn(f"see {moved}/summary.csv", self.expect(job).stderr)
            self.assertEqual(stamps(self.output, "**/*"), before)
            self.assert_identical(moved, self.baseline(*options, ranks=ranks))

    def test_a_directory_that_is_emptied_and_filled_again(self):
        with self.suspended() as job:
            for path in self.output.iterdir():
                shutil.rmtree(path) if path.is_dir() else path.unlink()
            self.sweep(*OTHER)
            before = stamps(self.output, "**/*")
        self.assert_one_error(self.expect(job, 1), "deleted or replaced")
        self.assertEqual(stamps(self.output, "**/*"), before)

    def test_no_other_config_begins_where_only_the_hidden_files_are_left(self):
        with self.suspended():
            for path in self.output.glob("[!.]*"):
                shutil.rmtree(path) if path.is_dir() else path.unlink()
            job = self.sweep(*OTHER, "--sweep.seed=2", "--sweep.peclet=50", code=2)
            self.assert_one_error(job, "another vesmix run")


class OtherConfigs(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(self.baseline(), self.output)

    def test_a_result_of_another_config_is_named_and_replaced_on_request(self):
        for name, option, part in (
            (f"flows/{FLOW}.h5", OTHER[0], "bending_modulus = '0.5', not '0.1'"),
            (f"flows/{FLOW}/frames-00000000.h5", OTHER[0], "bending_modulus"),
            (f"flows/{FLOW}.h5", "--output.fields_every=0.5", "other snapshots"),
            (f"cases/{CASE}.h5", "--solute.decay=1", "solute.decay"),
            ("references/couette_pe100_layer.h5", "--solute.decay=1", "solute.decay"),
        ):
            with self.subTest(name=name, option=option):
                shutil.copy(self.baseline(option) / name, self.output / name)
                status = self.vesmix("status", self.output).stdout
                self.assertRegex(status, f"foreign +.*{part}")
                self.assertNotIn("finished", status)
                before = stamps(self.output, "**/*")
                self.assert_one_error(self.sweep(code=2), name, part, "--overwrite")
                self.assertEqual(stamps(self.output, "**/*"), before)
                self.sweep("--overwrite")
                shutil.rmtree(self.output / "earlier")
                self.assert_identical(self.output, self.baseline())

    def test_a_result_under_another_name(self):
        shutil.copy(self.output / f"flows/{FLOW}.h5", self.output / "flows/af0.008_vc1_s2.h5")
        self.assert_one_error(self.sweep("--sweep.seed=2", code=2), f"the result of {FLOW}")

    def test_a_checkpoint_of_another_config_is_not_resumed(self):
        self.output, other = self.output / "own", self.output / "other"
        self.sweep("--parallel.time_limit=0.001s", code=75)
        self.sweep("--parallel.time_limit=0.001s", *OTHER, output=other, code=75)
        for name in ("unfinished", "flows"):
            shutil.copytree(other / name, self.output / name, dirs_exist_ok=True)
        self.assertIn("a checkpoint is of another config", self.sweep().stderr)
        self.assert_identical(self.output, self.baseline())


class Limits(ProgramTest):
    settings = {"sweep.initial_condition": "layer"}

    def test_a_request_that_would_pass_a_limit_is_refused_first(self):
        self.sweep()
        before = stamps(self.output, "**/*")
        more = (
            "--sweep.peclet=" + " ".join(map(str, range(101, 1101))),
            "--sweep.solute.decay=" + " ".join(map(str, range(100))),
            "--parallel.time_limit=0s",
        )
        self.assert_one_error(self.sweep(*more, code=2), "100001 cases", "--output")
        self.assertEqual(stamps(self.output, "**/*"), before)
        self.sweep()

    def test_a_directory_that_has_passed_a_limit_opens_and_grows(self):
        """As the second release left it after a seed was added 1,000 times."""
        self.sweep()
        with h5py.File(self.output / "sweep.h5", "r+") as file:
            config = file.attrs["config"].decode()
            block = config[: config.index("[initial_conditions]")]
            for seed in range(2, 1003):
                own = block.replace("[sweep]", f"[sweep.earlier{seed}]")
                config += own.replace("seed = 1", f"seed = {seed}")
            file.attrs["config"] = np.bytes_(config.encode())
        self.assertIn("flows: 1 done, 1001 waiting", self.vesmix("status", self.output).stdout)
        self.vesmix("export", self.output, "vesicles", "--flow", FLOW, "--time", 1)
        self.sweep("--sweep.seed=2000")
        self.assertEqual(len(rows(self.output / "summary.csv")), 1003)
        self.vesmix("plan", self.output / "config.ini")


class LongLists(ProgramTest):
    settings = {"transport.duration": "0.05", "output.fields_every": "0", "sweep.peclet": "1 2 3"}

    def write_tracers(self, radius):
        angles = np.linspace(0, 6, 3000)
        points = radius * np.c_[np.cos(angles), np.sin(angles)]
        np.savetxt(self.folder / "many.csv", points, delimiter=",", header="x,y", comments="")
        return "--tracers.file=many.csv"

    def test_a_long_list_is_in_one_hdf5_file(self):
        self.sweep(self.write_tracers(15))
        whole = (self.output / "config.ini").read_text().splitlines()
        for path in self.output.rglob("*.h5"):
            with h5py.File(path) as file:
                own = file.attrs["config"].decode().splitlines()
            others = [line for line, full in zip(own, whole) if line != full]
            self.assertEqual(len(own), len(whole))
            if path.name == "sweep.h5":
                self.assertEqual(others, [])
            else:
                self.assertRegex("\n".join(others), r"\Apoints = 3000 rows in sweep.h5 [^\n]*\Z")

        done = stamps(self.output, "*/*.h5")
        self.sweep(self.write_tracers(15))
        self.assertEqual(stamps(self.output, "*/*.h5"), done)
        other = self.folder / "other tracers"
        self.sweep(self.write_tracers(16), output=other)
        shutil.copy(other / f"tracers/{FLOW}.h5", self.output / "tracers")
        self.assertRegex(self.vesmix("status", self.output).stdout, "foreign +.*tracers.file")

    def test_long_lists_of_bodies_in_swept_files(self):
        places = [(r, angle) for r in range(11, 20) for angle in np.linspace(0, 6, 20)]
        for name, turn in (("a.csv", 0.1), ("b.csv", 0.2)):
            table = [(r * np.cos(angle), r * np.sin(angle), turn + angle) for r, angle in places]
            np.savetxt(self.folder / name, table, delimiter=",", header="x,y,angle", comments="")
        options = (
            "--sweep.vesicles.file=a.csv,b.csv",
            "--vesicles.area=0.1",
            "--flow.burn_in=0.001",
            "--transport.duration=0",
        )
        self.sweep(*options)
        for path in self.output.glob("flows/**/*.h5"):
            with h5py.File(path) as file:
                self.assertEqual(file.attrs["config"].count(b"= 180 rows in sweep.h5"), 2)
        self.assertIn("flows: 2 done\nfinished", self.vesmix("status", self.output).stdout)


class LinkedFolders(ProgramTest):
    settings = {"tracers.count": "5"}

    def link_folders(self):
        elsewhere = Path(tempfile.mkdtemp(dir=self.folder))
        for name in ("flows", "cases", "tracers"):
            (self.output / name).mkdir(parents=True, exist_ok=True)
            (elsewhere / name).mkdir()
            target = (self.output / name).rename(elsewhere / name / "deeper")
            (self.output / name).symlink_to(target)

    def assert_views_open(self, directory):
        views = list(directory.glob("*/*.xdmf"))
        self.assertEqual(len(views), 6)
        own = {path.resolve() for path in [*directory.glob("*/*.h5"), directory / "grid.h5"]}
        for view in views:
            for name, dataset in set(SOURCE.findall(view.read_text())):
                self.assertIn((view.parent / name).resolve(), own)
                with h5py.File(view.parent / name) as file:
                    self.assertIn(dataset, file)

    def test_xdmf_files_open_also_in_a_copy_under_earlier(self):
        self.link_folders()
        self.sweep()
        self.assert_views_open(self.output)
        self.sweep("--transport.duration=1.2")
        self.assert_views_open(self.output)
        self.assert_views_open(self.output / "earlier/duration-1.13")

    def test_a_run_mends_them_after_folders_have_moved(self):
        self.sweep()
        self.link_folders()
        for place in (self.output, self.folder / "moved away"):
            self.output = self.output.rename(place)
            self.assertIn("XDMF files do not open", self.vesmix("status", self.output).stdout)
            self.sweep()
            self.assert_views_open(self.output)


if __name__ == "__main__":
    main()
