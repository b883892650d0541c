name: Build

on:
  push:
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  DOTNET_NOLOGO: 1
  DOTNET_CLI_TELEMETRY_OPTOUT: 1

jobs:
  test:
    runs-on: ubuntu-24.04
    # .ci/run installs its tools from Debian 12, and another version of a formatter would lay code out otherwise.
    container: debian:12
    timeout-minutes: 60
    steps:
      - name: Install what the actions and .NET need
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends ca-certificates curl git libicu72 xz-utils zlib1g-dev
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: .ci/run

  native:
    if: github.ref_type == 'tag'
    needs: test
    strategy:
      fail-fast: false
      matrix:
        # A command that is built on an older Linux runs on more of them.
        include:
          - { platform: linux-x64, runner: ubuntu-22.04, command: csp }
          - { platform: linux-arm64, runner: ubuntu-22.04-arm, command: csp }
          - { platform: win-x64, runner: windows-2022, command: csp.exe }
          - { platform: osx-arm64, runner: macos-15, command: csp }
          - { platform: osx-x64, runner: macos-15-intel, command: csp }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    env:
      PLATFORM: ${{ matrix.platform }}
      COMMAND: ${{ matrix.command }}
      CSP_SYMBOLIC_COMMAND: ${{ github.workspace }}/artifacts/native/${{ matrix.command }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Build the command
        run: dotnet publish Csp.Symbolic.Cli -c Release -p:PublishAot=true -o artifacts/native
      - name: Check that the tag is its version
        run: test "$(artifacts/native/csp --version | tr -d '\r')" = "csp ${GITHUB_REF_NAME#v}"
      - name: Pack the command and build the wheel
        run: |
          mkdir -p artifacts/release
          cp LICENSE NOTICE.txt artifacts/native
          tar -czf "artifacts/release/csp-$GITHUB_REF_NAME-$PLATFORM.tar.gz" -C artifacts/native "$COMMAND" LICENSE NOTICE.txt
          python -m pip wheel --no-deps --wheel-dir artifacts/release ./python
      - name: Test the wheel
        run: |
          python -m pip install artifacts/release/*.whl pytest
          python -m pytest python/tests/test_equations.py python/tests/test_results.py
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: artifacts/release
          if-no-files-found: error

  page:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: Build the page
        run: |
          dotnet publish Csp.Symbolic.Web -c Release -o artifacts/web
          mkdir -p artifacts/release
          tar -czf "artifacts/release/csp-$GITHUB_REF_NAME-page.tar.gz" -C artifacts/web/wwwroot .
      - uses: actions/upload-artifact@v4
        with:
          name: page
          path: artifacts/release
          if-no-files-found: error

  release:
    needs: [native, page]
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: release
          merge-multiple: true
      - name: Attach everything to a draft release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --title "$GITHUB_REF_NAME" release/*
