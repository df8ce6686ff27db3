name: Test and build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        include:
          # An older Linux, as the program runs only where the C library is at least as new.
          - { name: Linux, system: ubuntu-22.04 }
          - { name: Windows, system: windows-latest, program: shieldlab-cli.exe }
          - { name: macOS, system: macos-latest, program: ShieldLab.app/Contents/MacOS/shieldlab }
    steps:
      - name: Keep line ends as they are, for the shell scripts
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: requirements*.txt

      - name: Lint, test, build and drive
        if: runner.os == 'Linux'
        run: bash .ci/run

      - name: Build, and run the built commands
        if: runner.os != 'Linux'
        run: |
          ./scripts/build
          program=$(echo dist/ShieldLab-*/${{ matrix.program }})
          "$program" run standard --model continuous
          "$program" figure standard --out build/figure.png
          "$program" report standard --out build/report.pdf
          "$program" report standard --out build/report.xlsx
      - name: Test
        if: runner.os != 'Linux'
        run: ./scripts/test

      - uses: actions/upload-artifact@v4
        with:
          name: ShieldLab-${{ matrix.name }}
          path: |
            dist/*.tar.gz
            dist/*.zip
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        if: failure() && runner.os == 'Linux'
        with:
          name: screen-at-failure
          path: build/drive-failed.png
          if-no-files-found: ignore
