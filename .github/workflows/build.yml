name: Test and build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    name: Test on ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, python: "3.11" }
          - { runner: windows-2025, python: "3.13" }
          - { runner: macos-15, python: "3.13" }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - if: runner.os == 'Linux'
        run: bash .ci/run
      - if: runner.os != 'Linux'
        run: python run.py test
      - if: runner.os != 'Linux'
        run: python installer/check_install.py

  package:
    name: Package for ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest that Qt runs on, since a package needs the C library that built it.
          - { runner: ubuntu-22.04, system: linux }
          - { runner: windows-2025, system: windows }
          - { runner: macos-15, system: macos }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - if: matrix.system == 'windows'
        run: choco install nsis --yes --no-progress
      - run: python run.py package ${{ matrix.system }}

      - name: Install the .deb and try it
        if: matrix.system == 'linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes ./dist/*.deb xvfb
          python installer/check_install.py /usr/bin
          xvfb-run gascalc-desktop --check resources/examples/well-to-town-main.gascalc

      - name: Install for one user, try it, and uninstall
        if: matrix.system == 'windows'
        shell: pwsh
        run: |
          $folder = "$env:LOCALAPPDATA\Programs\GasCalc Desktop"
          Start-Process (Get-Item dist\*-setup.exe).FullName /S -Wait
          python installer/check_install.py $folder
          if ($LASTEXITCODE) { exit 1 }
          $job = "--check resources\examples\well-to-town-main.gascalc"
          $window = Start-Process "$folder\gascalc-desktop.exe" $job -Wait -PassThru
          if ($window.ExitCode) { throw "The window did not open." }
          Start-Process "$folder\uninstall.exe" /S -Wait
          if (Test-Path $folder) { throw "The uninstaller left files behind." }

      - name: Mount the image and try the app
        if: matrix.system == 'macos'
        run: |
          hdiutil attach dist/*.dmg -mountpoint "$RUNNER_TEMP/image"
          programs="$RUNNER_TEMP/image/GasCalc Desktop.app/Contents/MacOS"
          python installer/check_install.py "$programs"
          "$programs/gascalc-desktop" --check resources/examples/well-to-town-main.gascalc

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: dist/
          compression-level: 0
          if-no-files-found: error
