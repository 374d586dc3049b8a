GOLANGCI_VERSION := v2.15.0
GOLANGCI := bin/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint

# The tests list the Discord calls that they make here, for docs/discord-operations.md.
PERFORMED := $(CURDIR)/bin/test/performed
# The test kit builds to the same place. Naming it keeps bottest from finding another guildhall on the PATH.
TEST_BIN := $(CURDIR)/bin/test/race/guildhall
GO_TEST := CGO_ENABLED=1 go test -race -count=1 -p 2 -timeout 20m
OPERATIONS := $(GO_TEST) ./tests/contract -run TestOperationsPageIsTrue -performed "$(PERFORMED)"

.PHONY: build run test suite discord-operations lint bench dist

build:
	CGO_ENABLED=0 go build -o bin/guildhall ./cmd/guildhall

# ARGS passes flags on, as in: make run ARGS='--listen :9000'
run:
	@scripts/setup run
	@$(MAKE) --no-print-directory build
	exec bin/guildhall serve $(ARGS)

test: suite
	$(OPERATIONS)

discord-operations: suite
	$(OPERATIONS) -rewrite

suite:
	@scripts/setup test
	@rm -f "$(PERFORMED)"
	CGO_ENABLED=1 go build -ldflags=-w -race -o "$(TEST_BIN)" ./cmd/guildhall
	GUILDHALL_BIN="$(TEST_BIN)" GUILDHALL_TEST_PERFORMED="$(PERFORMED)" $(GO_TEST) ./...

lint: $(GOLANGCI)
	@scripts/setup lint
	go vet ./...
	$(GOLANGCI) run ./...
	scripts/lint/run

bench:
	@scripts/setup bench
	@$(MAKE) --no-print-directory build
	CGO_ENABLED=0 go build -o bin/guildhall-bench ./cmd/guildhall-bench
	GUILDHALL_BIN="$(CURDIR)/bin/guildhall" bin/guildhall-bench $(ARGS)

dist:
	scripts/dist

$(GOLANGCI):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)
