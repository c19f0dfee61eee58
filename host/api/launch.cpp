#include "host/api/launch.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <stdexcept>
#include <thread>
#include <utility>

#include "host/base/parallel.hpp"
#include "host/formats/text.hpp"
#include "manyleaf/error.hpp"

#ifdef MANYLEAF_MPI_LIBRARY
#include <mpi.h>
#endif

namespace manyleaf {
namespace {

int launcher_number(const char* name, int otherwise) {
  const char* text = std::getenv(name);
  const auto number = text != nullptr ? parse_number(text) : std::nullopt;
  return number && *number >= 0 && *number < 1e9 ? static_cast<int>(*number) : otherwise;
}

[[noreturn]] void refuse_launch(const Launch& launch, std::string_view problem) {
  throw InputError(fmt::format("this is one of {} processes, but {}, or add --no-mpi to let each run on its own.",
                               launch.count, problem));
}

#ifdef MANYLEAF_MPI_LIBRARY

/// Open MPI's plugins need its symbols to be global.
void* mpi_library() {
  static void* const library = [] {
    void* built_with = dlopen(MANYLEAF_MPI_LIBRARY, RTLD_LAZY | RTLD_GLOBAL);
    return built_with != nullptr
               ? built_with
               : dlopen(std::filesystem::path(MANYLEAF_MPI_LIBRARY).filename().c_str(), RTLD_LAZY | RTLD_GLOBAL);
  }();
  return library;
}

template <class Pointer>
Pointer mpi_symbol(const char* name) {
  void* symbol = dlsym(mpi_library(), name);
  if (symbol == nullptr)
    throw std::runtime_error(fmt::format("this MPI library has no {}; it must be Open MPI.", name));
  return reinterpret_cast<Pointer>(symbol);
}

#define MANYLEAF_MPI(function) mpi_symbol<decltype(&(function))>(#function)

/// MPI's default handler ends all ranks at an error, so no call's result is checked.
class OpenMpi final : public Ranks {
 public:
  OpenMpi() {
    int provided = 0;
    MANYLEAF_MPI(MPI_Init_thread)(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MANYLEAF_MPI(MPI_Comm_rank)(world_, &rank_);
    MANYLEAF_MPI(MPI_Comm_size)(world_, &count_);
  }

  int rank() const override { return rank_; }
  int count() const override { return count_; }
  void leave() override { MANYLEAF_MPI(MPI_Finalize)(); }

  void send(int to, int tag, std::string_view bytes) override {
    constexpr std::size_t piece = std::size_t{1} << 22;  // MPI counts in an int
    for (; bytes.size() > piece; bytes.remove_prefix(piece)) {
      MANYLEAF_MPI(MPI_Send)(bytes.data(), piece, byte_, to, more_follows, world_);
    }
    MANYLEAF_MPI(MPI_Send)(bytes.data(), static_cast<int>(bytes.size()), byte_, to, tag, world_);
  }

  std::optional<Message> poll() override {
    int has_come = 0;
    MPI_Status status{};
    MANYLEAF_MPI(MPI_Iprobe)(MPI_ANY_SOURCE, MPI_ANY_TAG, world_, &has_come, &status);
    if (has_come == 0) return std::nullopt;
    Message message{status.MPI_SOURCE, more_follows};
    while (message.tag == more_follows) {
      int size = 0;
      MANYLEAF_MPI(MPI_Probe)(message.from, MPI_ANY_TAG, world_, &status);
      MANYLEAF_MPI(MPI_Get_count)(&status, byte_, &size);
      message.tag = status.MPI_TAG;
      message.bytes.resize(message.bytes.size() + size);
      MANYLEAF_MPI(MPI_Recv)(message.bytes.data() + message.bytes.size() - size, size, byte_, message.from, message.tag,
                             world_, &status);
    }
    return message;
  }

 private:
  static constexpr int more_follows = 0;

  // What MPI_COMM_WORLD and MPI_BYTE stand for.
  MPI_Comm world_ = mpi_symbol<MPI_Comm>("ompi_mpi_comm_world");
  MPI_Datatype byte_ = mpi_symbol<MPI_Datatype>("ompi_mpi_byte");
  int rank_ = 0, count_ = 1;
};

#endif

}  // namespace

Launch find_launch() {
  if (const int count = launcher_number("OMPI_COMM_WORLD_SIZE", 0); count > 0) {
    return {launcher_number("OMPI_COMM_WORLD_RANK", 0), count, launcher_number("OMPI_COMM_WORLD_LOCAL_RANK", 0),
            launcher_number("OMPI_COMM_WORLD_LOCAL_SIZE", 1)};
  }
  // A batch script has SLURM_NTASKS too; only srun sets the step's.
  if (const int count = launcher_number("SLURM_STEP_NUM_TASKS", 1); count > 1) {
    return {launcher_number("SLURM_PROCID", 0), count, launcher_number("SLURM_LOCALID", 0)};
  }
  // Another MPI's launcher, which join_ranks will refuse.
  return {launcher_number("PMI_RANK", 0), launcher_number("PMI_SIZE", 1)};
}

BackendChoice choice_for(BackendChoice choice, const Launch& launch) {
  choice.gpu = launch.rank_on_node;
  if (choice.threads == 0 && launch.count_on_node > 1) {
    const int share = static_cast<int>(std::thread::hardware_concurrency()) / launch.count_on_node;
    choice.threads = std::clamp(share, 1, available_threads());
  }
  return choice;
}

std::string describe_hardware(const Backend& backend, const Launch& launch) {
  return fmt::format("{}{} ({})", launch.count > 1 ? fmt::format("{} ranks of ", launch.count) : "", backend.name(),
                     backend.description());
}

std::unique_ptr<Ranks> join_ranks(const Launch& launch, [[maybe_unused]] const std::string& fingerprint) {
  if (launch.count <= 1) return nullptr;
#ifdef MANYLEAF_MPI_LIBRARY
  static bool joined = false;
  if (std::exchange(joined, true)) refuse_launch(launch, "MPI starts only once in each. Launch them for each run");
  if (mpi_library() == nullptr)
    refuse_launch(launch, fmt::format("Open MPI cannot be loaded ({}). Install it", dlerror()));
  auto ranks = std::make_unique<OpenMpi>();
  if (ranks->count() != launch.count || ranks->rank() != launch.rank)
    refuse_launch(launch, "Open MPI does not find the others. Launch with its own mpirun or with srun --mpi=pmix");
  ranks->agree_on(fingerprint);
  return ranks;
#else
  refuse_launch(launch, "this manyleaf was built without MPI. Install Open MPI and build it again");
#endif
}

}  // namespace manyleaf
