name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 75
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - uses: actions/cache@v4
        with:
          path: ~/.cache/rlc-graphdb
          key: neo4j-${{ hashFiles('rlc_graphdb/jvm/release.py', 'rlc_graphdb/jvm/maven.py') }}
      - run: bash .ci/run
      - run: make test test-containers
