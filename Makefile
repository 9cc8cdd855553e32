# Every target installs what it needs and is missing, through apt-get.

VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
WITH_BACKENDS := scripts/with-backends.sh
GO_TEST := $(WITH_BACKENDS) go test -count=1 -timeout=30m

.PHONY: build test lint dist test-dist test-fresh test-container test-slurm clean help

build: ## build bin/qipsolve with all three LP backends
	$(WITH_BACKENDS) go build -tags highs,lpsolve -ldflags '-X main.version=$(VERSION)' -o bin/qipsolve ./cmd/qipsolve

test: ## run every test on all three backends, then with the race detector and the invariant checks, then the Python package's
	scripts/install-test-tools.sh
	$(GO_TEST) -tags highs,lpsolve ./...
	$(GO_TEST) -race -run 'Parallel|SideBySide' ./solver/ ./solver/internal/mip ./solver/internal/tactic/dual/affine
	$(GO_TEST) -tags debug -short ./solver/...
	$(WITH_BACKENDS) scripts/test-python.sh

lint: ## run flake8, mypy, golangci-lint, go vet under every set of build tags, and a build without cgo
	$(WITH_BACKENDS) scripts/lint.sh

dist: ## build the release archives and wheels in dist/
	scripts/dist.sh '$(VERSION)'

test-dist: dist ## try the archives, the Python package and the Go module outside the checkout
	scripts/test-dist.sh '$(VERSION)'

test-fresh: ## run the README's two commands in a fresh Debian root (options in FRESH_FLAGS)
	scripts/test-fresh.sh $(FRESH_FLAGS)

test-container: ## build the container image and run it
	scripts/test-container.sh

test-slurm: ## run a sharded benchmark on a local Slurm
	scripts/test-slurm.sh

clean: ## remove bin/, dist/ and what pip builds in python/
	rm -rf bin dist python/build python/qipsolve.egg-info python/qipsolve/bin

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "%-15s %s\n", $$1, $$2 }' Makefile
