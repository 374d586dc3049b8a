GOLANGCI_VERSION := v2.15.0
GOLANGCI := bin/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint

.PHONY: build run test lint bench dist

build:
	CGO_ENABLED=0 go build -o bin/guildhall ./cmd/guildhall

# ARGS passes flags on, as in: make run ARGS='--listen :9000'
run:
	@scripts/setup run
	@$(MAKE) --no-print-directory build
	exec bin/guildhall serve $(ARGS)

test:
	@scripts/setup test
	CGO_ENABLED=1 go test -race -count=1 -timeout 20m ./...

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
