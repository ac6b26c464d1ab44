#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "vesmix/geometry/apparatus.hpp"

namespace vesmix {

/// The walls' speeds and the pressure gradient as functions of the flow time. They may jump.
/// One that is left empty keeps the constant value of the Apparatus.
struct Drive {
  /// A value at each flow time.
  using Signal = std::function<double(double time)>;

  Signal inner_speed = {};        ///< as in Apparatus
  Signal outer_speed = {};        ///< likewise
  Signal pressure_gradient = {};  ///< G

  /// Times at which it may do something brief. A pulse that lasts under 10⁻⁴ of the time before it
  /// may go unseen, unless it touches one of these or follows a pulse as short.
  std::vector<double> landmarks = {};
  /// What messages call the three parts.
  std::array<std::string, 3> names = {"apparatus.inner_speed", "apparatus.outer_speed",
                                      "apparatus.pressure_gradient"};

  /// Whether any part is a function of time.
  bool varies() const { return inner_speed || outer_speed || pressure_gradient; }

  /// The apparatus at one instant. Throws a NumericalError, with the time, if that is not finite.
  Apparatus at(Apparatus apparatus, double time) const;

  /// Its mean over an interval. v₀ is linear in the drive, so this has the mean of v₀.
  Apparatus mean(Apparatus apparatus, double from, double to) const;

  /// What an interval asks of a solver.
  struct Extent {
    double rms_speed = 0.0;      ///< the time average of ⟨|v₀|²⟩^½
    double shear_rate = 0.0;     ///< the largest
    double angular_speed = 0.0;  ///< the largest
    double change_rate = 0.0;    ///< the total variation of v₀, over its peak and the interval

    /// The time average of the shear rate. If it is left at 0, the largest stands in for it.
    double mean_shear_rate = 0.0;
    double stirring_strain = Apparatus{}.shear_rate();  ///< as in Geometry
    bool varies = false;  ///< as Drive::varies, even if only outside the interval

    /// The time in which the fluid is stirred once: 1 in the default apparatus, and inversely
    /// proportional to the mean shear rate. It is 1 where there is no shear.
    double stirring_time() const {
      const double rate = mean_shear_rate > 0.0 ? mean_shear_rate : shear_rate;
      return rate > 0.0 ? stirring_strain / rate : 1.0;
    }
  };
  /// Over an interval.
  Extent extent(const Apparatus& apparatus, double from, double to) const;
};

}  // namespace vesmix
