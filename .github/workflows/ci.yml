name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  check:
    runs-on: ubuntu-24.04
    # The scripts install Debian 12's packages.
    container: rust:1.95-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
        with:
          # The earlier releases are taken from the history.
          fetch-depth: 0
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      # The checkout belongs to another user than the container's, and `.ci/package` clones it.
      - run: git config --global --add safe.directory '*'
      - run: .ci/run

  dist:
    if: github.ref_type == 'tag'
    needs: check
    runs-on: ubuntu-24.04
    container: rust:1.95-bookworm
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        name: [linux, arm, windows, web, npm, godot]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: .ci/dist ${{ matrix.name }}
      - uses: actions/upload-artifact@v4
        with:
          name: retrocel-${{ matrix.name }}
          path: target/dist/${{ matrix.name }}
          if-no-files-found: error
