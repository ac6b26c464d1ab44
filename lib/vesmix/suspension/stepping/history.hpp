#pragma once

#include <array>
#include <span>
#include <vector>

#include "vesmix/suspension/bodies/drift.hpp"
#include "vesmix/suspension/frame.hpp"
#include "vesmix/suspension/roster.hpp"

namespace vesmix {

/// One body at one time step. Modes that it has no use for are empty.
struct Body {
  Modes position;  ///< x
  Modes geometry;  ///< x*, the extrapolated curve on which the step solved the Stokes equations
  Modes force;     ///< F = −κ x_sss + σ x_s
  Modes velocity;  ///< u
  Modes jump;      ///< J
  Modes tension;   ///< σ; frames leave it out
  Drift drift;
};

/// This rank's share of the bodies at one time step.
struct Level {
  double time = 0.0;
  std::vector<Body> bodies;
};

/// The fields that are stored of a body, beside the tension. A vesicle's J follows from its u.
std::array<Modes Body::*, 4> stored_fields(const VesicleKind& kind);
/// Fills in what is not stored.
void complete(Body& body, const VesicleKind& kind);

/// A frame's row is Re and Im of each mode of the stored fields, then the drift's orbit, spin and
/// tread, then zeros. The modes are rounded as far as moves the flow by `tolerance` of a body's
/// speed. In a periodic cell x grows without bound, so the row ends with the x from which the
/// body's curves are measured.
Frame to_frame(const Level& level, const Roster& roster, double tolerance);
/// `level` lends its memory.
Level to_level(const Frame& frame, const Roster& roster, Level level = {});

/// That of VelocityField::body_rate, over this rank's share.
double body_rate(const Level& level, const Roster& roster);

/// Levels closer than this share of their time lie on the two sides of a jump of the drive.
inline constexpr double instant_share = 1e-10;
inline bool is_same_instant(double earlier, double later) {
  return later - earlier <= instant_share * earlier + 1e-300;
}

/// The last few levels, and polynomials in time through them, in the newest level's drift frame.
class History {
 public:
  static constexpr int depth = 4;

  /// Makes `level` the newest, and forgets the oldest beyond `depth`, or all before a jump.
  void push(Level level);
  /// Forgets all but the newest `count` levels.
  void keep(int count);
  void clear() { keep(0); }
  /// A level that has been forgotten, for its memory, or else an empty one.
  Level take_spare();

  int size() const { return static_cast<int>(levels_.size()); }
  /// Age 0 is the newest.
  const Level& operator[](int age) const { return levels_[age]; }
  Level& operator[](int age) { return levels_[age]; }
  int bodies() const { return static_cast<int>(levels_.front().bodies.size()); }

  /// The weights of the newest `levels` levels in the value at `time` of the polynomial through
  /// them.
  std::array<double, depth> lagrange_weights(double time, int levels) const;
  /// Σ weights[age] × (a field of that age, carried to `time`).
  Modes combine(int body, Modes Body::*field, double time, std::span<const double> weights) const;
  /// The polynomial through the newest `levels` levels, or through all there are.
  Modes interpolate(int body, Modes Body::*field, double time, int levels = depth) const;

 private:
  std::vector<Level> levels_;
  std::vector<Level> spares_;
};

}  // namespace vesmix
