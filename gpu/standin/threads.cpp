// Threads are fibres, and one runs until it ends or meets a barrier. CUDA
// promises no order, so that of the blocks changes with every launch, and that
// of the threads at every barrier. A missing barrier, or two writers to one
// place, then shows as a wrong result or as one that does not repeat.
#include "threads.h"

#include <ucontext.h>

#include <algorithm>
#include <cstring>
#include <memory>
#include <optional>
#include <random>
#include <vector>

Dim gridDim, blockDim, blockIdx, threadIdx;
alignas(16) unsigned char shared_memory[MAX_SHARED_BYTES];
size_t shared_bytes;

namespace {

// The odd size keeps the tops of the stacks out of each other's cache sets.
constexpr size_t STACK_BYTES = (64 << 10) + 320;

using Place = void *[5];

struct Fibre {
  Place place;
  bool started;
  Dim thread;
  int site;
};

Fibre fibres[MAX_THREADS];
char stacks[MAX_THREADS][STACK_BYTES];
Fibre *running;
Place scheduler;

const std::function<void()> *kernel;
std::vector<Dim> threads;
size_t begun, ended;
std::vector<Fibre *> waiting;
std::optional<Failure> trapped;
std::minstd_rand order;

// These switch stacks without the system call that swapcontext makes.
[[noreturn, gnu::noinline]] void jump(Place to) { __builtin_longjmp(to, 1); }
[[gnu::noinline]] void transfer(Place from, Place to) {
  if (!__builtin_setjmp(from)) jump(to);
}

// A fibre takes thread after thread, so a kernel with no barrier needs only one.
void serve() {
  for (;;) {
    while (begun < threads.size()) {
      threadIdx = running->thread = threads[begun++];
      (*kernel)();
      ended++;
    }
    transfer(running->place, scheduler);
  }
}

[[gnu::noinline]] void start(Fibre *fibre) {
  ucontext_t context;
  getcontext(&context);
  context.uc_stack = {stacks[fibre - fibres], 0, STACK_BYTES};
  makecontext(&context, serve, 0);
  fibre->started = true;
  setcontext(&context);
}

[[gnu::noinline]] void enter(Fibre *fibre) {
  if (!__builtin_setjmp(scheduler)) fibre->started ? jump(fibre->place) : start(fibre);
}

// abandon forgets the threads in flight and throws.
[[noreturn]] void abandon(Failure failure) {
  for (Fibre &fibre : fibres) fibre.started = false;
  waiting.clear();
  trapped.reset();
  throw Failure{failure.code, failure.reason + " in block " + std::to_string(blockIdx.x) + ", thread (" +
                                  std::to_string(threadIdx.x) + ", " + std::to_string(threadIdx.y) + ")"};
}

void resume(Fibre *fibre) {
  running = fibre;
  threadIdx = fibre->thread;
  enter(fibre);
  if (trapped) abandon(*trapped);
}

template <class T> void reorder(std::vector<T> &list) {
  std::rotate(list.begin(), list.begin() + order() % list.size(), list.end());
  if (order() & 256) std::reverse(list.begin(), list.end());
}

void run_block() {
  std::memset(shared_memory, 0xff, shared_bytes); // NaN, for whoever reads before writing
  reorder(threads);
  begun = ended = 0;
  for (Fibre *fibre = fibres; begun < threads.size(); fibre++) resume(fibre);
  static std::vector<Fibre *> released;
  while (!waiting.empty()) {
    auto elsewhere = [](Fibre *fibre) { return fibre->site != waiting[0]->site; };
    if (ended || std::any_of(waiting.begin(), waiting.end(), elsewhere))
      abandon({CUDA_ERROR_LAUNCH_FAILED, "a barrier that only some threads reach"});
    released.clear();
    released.swap(waiting);
    reorder(released);
    for (Fibre *fibre : released) resume(fibre);
  }
}

std::vector<Dim> indices(Dim size) {
  std::vector<Dim> list;
  for (unsigned z = 0; z < size.z; z++)
    for (unsigned y = 0; y < size.y; y++)
      for (unsigned x = 0; x < size.x; x++) list.push_back({x, y, z});
  return list;
}

} // namespace

void run_grid(Dim grid, Dim block, size_t bytes, const std::function<void()> &body) {
  gridDim = grid, blockDim = block, shared_bytes = bytes, kernel = &body;
  threads = indices(block);
  std::vector<Dim> blocks = indices(grid);
  reorder(blocks);
  for (Dim index : blocks) {
    blockIdx = index;
    run_block();
  }
}

void barrier(int site) {
  running->site = site;
  waiting.push_back(running);
  transfer(running->place, scheduler);
}

void trap(CUresult code, const char *reason) {
  trapped = Failure{code, reason};
  jump(scheduler);
}
