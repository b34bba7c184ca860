# The CUDA back end: its tools, binaries and tests. See docs/gpu.md.

CUDA_PYTHON ?= python3

# NVIDIA's headers, NVRTC and ptxas. PTX from CUDA 12.0 loads in every later driver.
CUDA_WHEELS := nvidia-cuda-nvrtc-cu12==12.0.140 nvidia-cuda-nvcc-cu12==12.0.140 nvidia-cuda-runtime-cu12==12.0.146
CUDA_CACHE := .cache/cuda
CUDA_TOOLS := $(CUDA_CACHE)/wheels/nvidia
CUDA_INCLUDE := $(CUDA_TOOLS)/cuda_runtime/include
CUDA_ARCHITECTURES := 70 80 90
CUDA_SOURCES := $(wildcard gpu/kernels/*)
CUDA_PTX := gpu/cuda/kernels.ptx
CUDA_STANDIN := $(CUDA_CACHE)/standin/libcuda.so.1
CUDA_LINKS := $(CUDA_CACHE)/link/libcuda.so $(CUDA_CACHE)/link/libnvrtc.so

# The environment of any Go command with the tag cuda. cgo wants absolute paths.
CUDA_ENV = CGO_CFLAGS="-O2 -g $$CGO_CFLAGS '-I$$PWD/$(CUDA_INCLUDE)' '-I$$PWD/$(CUDA_TOOLS)/cuda_nvrtc/include' -Wno-deprecated-declarations" \
	CGO_LDFLAGS="$$CGO_LDFLAGS '-L$$PWD/$(CUDA_CACHE)/link'"
cuda_search = LD_LIBRARY_PATH="$$PWD/$(1)$${LD_LIBRARY_PATH:+:$$LD_LIBRARY_PATH}"

# cuda_build builds the CUDA twins of the binaries in a folder.
cuda_build = $(CUDA_ENV) $(GO) build -buildvcs=false -tags cuda -o $(1)/cuda/ ./cmd/...

.PHONY: cuda cuda-twins cuda-ready cuda-probe cuda-kernels test-gpu lint-gpu

cuda: build cuda-twins

# Twins that exist are kept in step with the binaries that hand over to them.
build: $(if $(wildcard bin/cuda),cuda-twins)

cuda-twins: libraries $(CUDA_PTX) $(CUDA_LINKS)
	@$(call cuda_build,bin)

# Without a driver, say so before fetching or building anything for it.
cuda-ready: cuda-probe cuda-twins

cuda-probe: libraries $(CUDA_CACHE)/probe
	@$(CUDA_CACHE)/probe $(call quote,$(call given,DEVICE)) >/dev/null

# The tests get the real driver, and a timing, if it has a GPU that will do.
test-gpu: libraries cuda-kernels $(CUDA_LINKS) $(CUDA_STANDIN) $(CUDA_CACHE)/probe
	@$(GO) build -buildvcs=false -o $(CUDA_CACHE)/bin/ ./cmd/...
	@$(call cuda_build,$(CUDA_CACHE)/bin)
	@export TDSDFT_TEST_BIN="$$PWD/$(CUDA_CACHE)/bin" TDSDFT_TEST_LIBRARIES="$$LD_LIBRARY_PATH"; \
	if $(CUDA_CACHE)/probe cuda; then timing=-bench=.; else \
		echo "NO GPU IS USED: testing on the CPU, with the stand-in driver."; \
		unset CUDA_VISIBLE_DEVICES; export $(call cuda_search,$(dir $(CUDA_STANDIN))); \
	fi; \
	$(CUDA_ENV) $(GO) test -tags cuda -count=1 -timeout=30m $$timing $(CUDA_TEST_FLAGS) ./gpu ./gpu/cuda

lint-gpu: libraries $(CUDA_PTX) $(CUDA_LINKS)
	$(CUDA_ENV) $(GO) vet -tags cuda ./gpu/...
	$(CUDA_ENV) golangci-lint run --build-tags cuda ./gpu/...

cuda-kernels: $(CUDA_PTX) $(CUDA_ARCHITECTURES:%=$(CUDA_CACHE)/sm_%.cubin)

$(CUDA_CACHE)/wheels/installed:
	@echo "Fetching NVIDIA's compiler and headers from PyPI into $(@D)" >&2
	@$(CUDA_PYTHON) -m pip --version >/dev/null 2>&1 || { echo "tdsdft: the CUDA build needs pip: install python3-pip" >&2; exit 2; }
	@PIP_ROOT_USER_ACTION=ignore $(CUDA_PYTHON) -m pip install --quiet --disable-pip-version-check --no-deps --only-binary :all: \
		--upgrade --target $(@D) $(CUDA_WHEELS)
	@touch $@

# Every function that cuda.h declares, as a weak symbol that returns "not supported".
$(CUDA_CACHE)/unsupported.o: $(CUDA_CACHE)/wheels/installed
	@$(CC) -E $(CUDA_INCLUDE)/cuda.h | \
		sed -n 's/^\(.* \)*\(cu[A-Z][A-Za-z0-9_]*\) *(.*/__attribute__((weak)) int \2(void) { return 801; }/p' | \
		$(CC) -fPIC -c -o $@ -x c -

# The linker needs the driver's names, and the machine that builds may have no
# driver. The loader asks for libcuda.so.1, so it never finds this file.
$(CUDA_CACHE)/link/libcuda.so: $(CUDA_CACHE)/unsupported.o
	@mkdir -p $(@D)
	@$(CC) -shared -Wl,-soname,libcuda.so.1 -o $@ $<

$(CUDA_CACHE)/link/libnvrtc.so: | $(CUDA_CACHE)/wheels/installed
	@mkdir -p $(@D)
	@ln -sf ../wheels/nvidia/cuda_nvrtc/lib/libnvrtc.so.12 $@

$(CUDA_CACHE)/probe: $(wildcard gpu/*.go gpu/cmd/probe/*.go)
	@$(GO) build -buildvcs=false -o $@ ./gpu/cmd/probe && touch $@

$(CUDA_CACHE)/ptx: gpu/cmd/ptx/main.go | $(CUDA_LINKS)
	@$(CUDA_ENV) $(GO) build -buildvcs=false -tags cuda -o $@ ./gpu/cmd/ptx && touch $@

$(CUDA_PTX): $(CUDA_SOURCES) $(CUDA_CACHE)/ptx
	@$(call cuda_search,$(CUDA_TOOLS)/cuda_nvrtc/lib) $(CUDA_CACHE)/ptx compute_70 gpu/kernels/kernels.cu >$(CUDA_CACHE)/new.ptx
	@mv $(CUDA_CACHE)/new.ptx $@

# The driver assembles the same PTX for whatever GPU it finds. Local memory
# means a spilt register, or an array that could not stay in registers.
$(CUDA_CACHE)/sm_%.cubin: $(CUDA_PTX)
	$(CUDA_TOOLS)/cuda_nvcc/bin/ptxas -arch sm_$* --warn-on-spills --warn-on-local-memory-usage --warning-as-error -o $@ $<

$(CUDA_CACHE)/standin/module.o: $(CUDA_SOURCES)
$(CUDA_CACHE)/standin/%.o: gpu/standin/%.cpp $(wildcard gpu/standin/*.h) $(CUDA_CACHE)/wheels/installed
	@mkdir -p $(@D)
	$(CXX) -std=c++17 -O2 -Wall -Wextra -Werror -fno-strict-aliasing -fcf-protection=none -fPIC -isystem $(CUDA_INCLUDE) -c -o $@ $<

$(CUDA_STANDIN): $(patsubst gpu/%.cpp,$(CUDA_CACHE)/%.o,$(wildcard gpu/standin/*.cpp)) $(CUDA_CACHE)/unsupported.o
	$(CXX) -shared -Wl,-soname,libcuda.so.1 -o $@ $^
