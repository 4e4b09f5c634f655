#!/bin/bash
# Runs the unit tests, the end-to-end tests and the regression suites of a build, and adds up their results.
set -uo pipefail

build=$(realpath "$1")
jobs=$2
log=$build/test.log
passed=0
failed=0

# The number before a word in the runner's last line, or 0.
count() {
    tail -n 1 "$log" | grep -oE "[0-9]+ $1" | awk '{ sum += $1 } END { print sum + 0 }'
}

# A runner that fails without counting a failure has crashed, which is one.
run() {
    echo "== $1"
    shift
    "$@" 2>&1 | tee "$log"
    local status=$? failures
    failures=$(count '(failed|error)')
    if [ "$status" -ne 0 ] && [ "$failures" -eq 0 ]; then
        failures=1
    fi
    passed=$((passed + $(count passed)))
    failed=$((failed + failures))
}

unset DISPLAY WAYLAND_DISPLAY
export PANELSIM_BUILD=$build
# What Verilator builds is the same with and without the sanitizers, so all builds share one cache.
export XDG_CACHE_HOME=$PWD/build/cache
run "Unit tests" "$build/unit-tests"
run "End-to-end tests" "$PYTHON" -B -m pytest -q -p no:cacheprovider -n "$jobs" testbench/e2e
run "Regression suites" "$build/panelsim" test testbench/suites -j "$jobs" \
    --junit "$build/suites.xml" --html "$build/suites.html"

echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
