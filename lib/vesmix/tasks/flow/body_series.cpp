#include "vesmix/tasks/flow/body_series.hpp"

#include <algorithm>

namespace vesmix {

BodySeries::BodySeries(FlowOnDisk& stored, const std::vector<double>& row_times,
                       const std::vector<double>& gauge_times, Interval average,
                       const Communicator& group, Replay& replay)
    : stored_(stored), group_(group) {
  const auto stride = static_cast<std::size_t>(static_cast<double>(row_times.size()) *
                                               stored.bodies() / most_body_rows) +
                      1;
  for (std::size_t row = 0; row < row_times.size(); row += stride) times_.push_back(row_times[row]);
  for (const char* name : {"flow_rate", "normal_stresslet", "radial_msd"})
    sums_.columns.push_back({name, "", std::vector<double>(gauge_times.size())});
  if (stored.bodies() == 0) return;

  const std::size_t count = times_.size() * group_.share(stored.bodies()).size();
  for (std::size_t k = 0; k < body_columns.size(); ++k) {
    if (body_columns[k].needs_doubles) values_[k] = std::vector<double>();
    std::visit([&](auto& values) { values.reserve(count); }, values_[k]);
  }
  for (const double time : times_) replay.at(time, [this, time] { take_row(time); });
  const int rows = static_cast<int>(gauge_times.size());
  const int first =
      static_cast<int>(std::ranges::upper_bound(gauge_times, average.from) - gauge_times.begin()) -
      1;
  for (int row = first; row < rows && (row == first || gauge_times[row - 1] < average.to); ++row)
    replay.at(gauge_times[row], [this, row, time = gauge_times[row]] { take_sums(row, time); });
  replay.at(average.from, [this, average] { released_ = motions(average.from); });
}

const std::vector<BodyMotion>& BodySeries::motions(double time) {
  if (time != latest_time_) latest_ = stored_.flow().motions(time);
  latest_time_ = time;
  return latest_;
}

void BodySeries::take_row(double time) {
  for (const BodyMotion& body : motions(time)) {
    for (std::size_t k = 0; k < body_columns.size(); ++k)
      std::visit([&](auto& values) { values.emplace_back(body_columns[k].value(body)); },
                 values_[k]);
  }
}

void BodySeries::take_sums(int row, double time) {
  const AnyGeometry cell = stored_.parameters().apparatus.geometry();
  const std::vector<BodyMotion>& bodies = motions(time);
  std::array<double, 3> sums{};
  std::array<double, 2> reach{-HUGE_VAL,
                              -HUGE_VAL};  // of the rear that is furthest on, and the front
  for (std::size_t k = 0; k < bodies.size(); ++k) {
    const BodyMotion& body = bodies[k];
    sums[0] += body.flow_rate;
    sums[1] += body.normal_stresslet;
    if (released_.empty()) continue;
    const double across = cell->across(body.centroid);
    sums[2] += square(across - cell->across(released_[k].centroid)) / stored_.bodies();
    const double gone = body.travelled - released_[k].travelled;
    const double margin =
        std::sqrt(body.area / pi) / 2.0 * cell->units_per_radian() / cell->metric(across);
    reach = {std::max(reach[0], gone - margin), std::max(reach[1], -gone - margin)};
  }
  group_.sum_in_place(sums);
  group_.max_in_place(reach);
  rearranges_ = rearranges_ || reach[0] + reach[1] > 0.0;
  for (std::size_t k = 0; k < sums.size(); ++k) sums_.columns[k].values[row] = sums[k];
}

void BodySeries::write(Hdf5Writer& file) const {
  file.write_list("bodies/t", "flow times of the rows of this group", times_);
  if (stored_.bodies() == 0) return;
  const Layout layout{
      {static_cast<int>(times_.size()), stored_.bodies()}, group_.share(stored_.bodies()), 1};
  for (std::size_t k = 0; k < body_columns.size(); ++k) {
    const std::string name = std::string("bodies/") + body_columns[k].name;
    const std::string meaning = std::string("[time, body]: ") + body_columns[k].meaning;
    const auto write_column = [&]<class T>(const std::vector<T>& values) {
      file.write<T>(name, meaning, layout, values);
    };
    std::visit(write_column, values_[k]);
  }
}

}  // namespace vesmix
