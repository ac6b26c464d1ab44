"""The long checks of membranes: the tolerance at any parameters, and sealed vesicles in a crowd."""

import math
import random

import h5py
import numpy as np

import harness
from harness import AUTO, ProgramTest, column, rows

harness.PATIENCE = 6000
FINER = 3  # in space and time, which takes 27 times the work
CONDITIONS = ("vesicle", "layer", "dye", "outside", "moon")


def draw(seed):
    """A small cell of either shape, with a few vesicles or rigid bodies, and its tolerance."""
    chance = random.Random(seed)

    def spread(low, high):
        return math.exp(chance.uniform(math.log(low), math.log(high)))

    gap, rate = spread(0.1, 100), spread(0.01, 100)
    area = chance.uniform(0.03, 0.06) * gap**2
    if seed % 5 == 0:
        cell = {"inner_radius": 0.25 * gap, "outer_radius": 1.25 * gap, "inner_speed": rate}
        cell = {f"apparatus.{key}": value for key, value in cell.items()}
    else:
        is_pumped = chance.random() < 0.5
        cell = {
            "apparatus.shape": "channel",
            "channel.width": gap,
            "channel.length": gap * chance.uniform(0.8, 1.6),
            "channel.lower_speed": 0 if is_pumped else rate * gap,
            "channel.pressure_gradient": 3 * rate / gap if is_pumped else 0,
        }
    diffusivity = rate * area * spread(0.01, 1)
    transfer = diffusivity / math.sqrt(area)
    walls = chance.choice(((0, 0), (0, 0), ("inf", "inf"), (transfer * spread(0.3, 10), 0)))
    duration = chance.uniform(4, 8) / rate
    tolerance = chance.choice((0.005, 0.01))
    settings = cell | {
        "sweep.area_fraction": chance.uniform(0.08, 0.4),
        "sweep.diffusivity": diffusivity,
        "sweep.initial_condition": CONDITIONS[(seed + seed // 5) % len(CONDITIONS)],
        "sweep.seed": seed,
        "vesicles.area": area,
        "vesicles.bending_modulus": 0.2 * (area / math.pi) ** 1.5 * rate,
        "vesicles.permeability": chance.choice((0, "inf", *[transfer * spread(0.05, 20)] * 3)),
        "vesicles.partition": spread(0.3, 5),
        "vesicles.diffusivity_ratio": chance.choice((1, spread(0.2, 3))),
        "vesicles.uptake": chance.choice((0, 0, rate * spread(0.02, 0.5))),
        "species.body.rigid": str(chance.random() < 0.25).lower(),
        "solute.inner_transfer": walls[0],
        "solute.outer_transfer": walls[1],
        "solute.inner_value": chance.choice((0, 1)),
        "solute.decay": chance.choice((0, 0, 0, rate * spread(0.02, 0.2))),
        "flow.burn_in": 1 / rate,
        "transport.duration": duration,
        "transport.tolerance": tolerance,
        "transport.max_refinement": 1,
        "output.norms_every": duration / 13,
    }
    return [f"--{key}={value}" for key, value in settings.items()], tolerance


class ManyMembranes(ProgramTest):
    settings = {
        **AUTO,
        "sweep.peclet": None,
        "vesicles.points": None,
        "initial_conditions.outside": "inside ? 0 : 1",
        "species.body.rigid": "false",
        "output.fields_every": "0",
    }

    def compare(self, seed):
        """The largest error, as a share of the tolerance, or NaN if the case warns of its error."""
        output = self.output / str(seed)
        options, tolerance = draw(seed)
        self.sweep(*options, output=output)
        (case,) = rows(output / "summary.csv")
        if "exceeds the tolerance" in case["warnings"]:
            print(f"{seed}: warned", flush=True)
            return math.nan
        ours = rows(output / f"cases/{case['case']}.csv")
        finer = {
            "radial_points": FINER * (int(case["radial_points"]) - 1) + 1,
            "azimuthal_points": FINER * int(case["azimuthal_points"]),
            "step": float(case["step"]) / FINER,
            "advection_step": float(case["advection_step"]) / FINER,
            "tolerance": "inf",
        }
        options += [f"--transport.{key}={value}" for key, value in finer.items()]
        self.sweep(*options, "--overwrite", output=output)
        fine = rows(output / f"cases/{case['case']}.csv")

        def error(name, size=None):
            """Against the limit of both runs, as if they converged at first order only."""
            distance = FINER / (FINER - 1) * abs(column(ours, name) - column(fine, name))[1:]
            size = abs(column(fine, name)).max() if size is None else size
            return (distance / size).max() if distance.any() else 0

        is_open = "inner_transfer=0 " not in " ".join(options)
        least = 0.1 * column(fine, "l2").max()
        errors = {"mix_norm": error("mix_norm"), "eta": 0 if is_open else error("efficiency", 1)}
        for name in ("mean", "inside_mean"):
            errors[name] = error(name, max(abs(column(fine, name)).max(), least))
        fluxes = abs(np.array([column(fine, "inner_flux"), column(fine, "outer_flux")])[:, 1:])
        for name in ("inner_flux", "outer_flux"):
            errors[name] = error(name, fluxes.max())
        worst = max(errors, key=errors.get)
        share = errors[worst] / tolerance
        print(f"{seed}: {case['radial_points']} radii, {worst} {share:.2f}", flush=True)
        self.assertTrue(math.isfinite(share))
        return share

    def test_thirty_draws(self):
        shares = np.array([self.compare(seed) for seed in range(30)])
        self.assertLessEqual(np.nanmax(shares), 1)
        self.assertLessEqual(np.isnan(shares).mean(), 0.2)


class Crowd(ProgramTest):
    settings = {
        **AUTO,
        "sweep.area_fraction": "40%",
        "sweep.peclet": "500",
        "sweep.initial_condition": "uneven",
        "initial_conditions.uneven": "inside ? 1 + 0.5*sin(2*x) : 1",
        "vesicles.points": None,
        "vesicles.permeability": "0",
        "solute.outer_transfer": "inf",
        "flow.burn_in": "5",
        "transport.duration": "100",
        "transport.max_refinement": "0",
        "output.norms_every": "0.8",
        "output.fields_every": "0",
    }

    def test_sealed_vesicles_keep_their_solute_beside_an_absorbing_wall(self):
        self.sweep()
        (path,) = self.output.glob("cases/*.h5")
        with h5py.File(path) as file:
            inside, mean = file["series/inside_mean"][:], file["series/mean"][:]
            correction = file.attrs["restored_inside"] / inside[0]
        lost = abs(inside / inside[0] - 1).max()
        print(f"lost {lost:.1e}, corrected {correction:.1e}; the mean fell to {mean[-1]:.3f}")
        self.assertLess(mean[-1], 0.9 * mean[0])
        self.assertLess(lost, 1e-3)
        self.assertLess(correction, 0.005)  # the tolerance


if __name__ == "__main__":
    harness.main()
