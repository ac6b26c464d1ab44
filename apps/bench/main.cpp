#include <fmt/format.h>
#include <hwy/targets.h>

#include <algorithm>
#include <boost/program_options.hpp>
#include <iostream>

#include "bench/measure.hpp"
#include "bench/sections.hpp"
#include "vesmix/base/error.hpp"
#include "vesmix/base/mpi_session.hpp"
#include "vesmix/base/vector_target.hpp"
#include "vesmix/planning/physics.hpp"
#include "vesmix/suspension/petsc_session.hpp"
#include "vesmix/tasks/checks.hpp"

namespace vesmix::bench {
namespace {

namespace po = boost::program_options;

const std::pair<std::string, void (*)(const Setting&)> sections[] = {
    {"kernels", time_kernels},     {"operator", time_operator}, {"flow", time_flow},
    {"transport", time_transport}, {"channel", time_channel},   {"membranes", time_membranes}};

std::vector<Placement> placements_from(const std::string& file) {
  if (file.empty()) return place_at_random({}, vesicle_count({}, 0.4), 1);
  const std::vector<Override> overrides{{"vesicles.file", file}};
  const Config config = check_config("", "--vesicles", overrides);
  return listed_placements(Population(config, config.settings));
}

void run(int argc, char** argv, const Communicator& world) {
  std::string file;
  std::string only;
  double peer_sum = 0.0;
  double peer_grid = 0.0;
  po::options_description options(
      "vesmix-bench times the solvers on one rank and, under mpirun, on all ranks too");
  options.add_options()("help", "show this text");
  options.add_options()("vesicles", po::value(&file), "CSV of x,y,angle; default: 40 % at random");
  options.add_options()("only", po::value(&only),
                        "kernels, operator, flow, transport, channel or membranes");
  options.add_options()("no-avx512", "use AVX2 even if the processor has AVX-512");
  options.add_options()("peer-sum", po::value(&peer_sum), "ms of a peer's sum on the membranes");
  options.add_options()("peer-grid", po::value(&peer_grid), "ms of a peer's sum on the grid");
  po::variables_map given;
  po::store(po::command_line_parser(argc, argv).options(options).positional({}).run(), given);
  po::notify(given);
  if (given.count("help") != 0) {
    if (world.is_root()) std::cout << options;
    return;
  }
  const auto is_wanted = [&](const auto& section) { return only.empty() || only == section.first; };
  if (std::none_of(std::begin(sections), std::end(sections), is_wanted)) {
    throw InputError("--only takes kernels, operator, flow, transport, channel or membranes");
  }

  // Better targets have lower bits. DisableTargets does not reach the dispatch of Highway 1.0.3.
  if (given.count("no-avx512") != 0)
    hwy::SetSupportedTargetsForTest(hwy::SupportedTargets() & ~(HWY_AVX2 - 1));
  const PetscSession petsc;
  const Setting setting{world, placements_from(file), peer_sum / 1e3, peer_grid / 1e3};
  if (world.is_root()) {
    fmt::print("{} vesicles, vector target {}, median wall times\n", setting.placements.size(),
               vector_target());
  }
  for (const auto& section : sections) {
    if (is_wanted(section)) section.second(setting);
  }
  const double peak = world.max(peak_resident_bytes());
  if (world.is_root()) fmt::print("peak memory of a rank: {:.0f} MB\n", peak / 1e6);
}

}  // namespace
}  // namespace vesmix::bench

int main(int argc, char** argv) {
  const vesmix::MpiSession session(argc, argv);
  const vesmix::Communicator world = vesmix::MpiSession::world();
  try {
    vesmix::bench::run(argc, argv, world);
    return 0;
  } catch (const std::exception& error) {
    if (world.is_root()) std::cerr << "vesmix-bench: " << error.what() << '\n';
    return dynamic_cast<const vesmix::NumericalError*>(&error) != nullptr ? 1 : 2;
  }
}
