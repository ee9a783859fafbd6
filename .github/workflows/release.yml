# Builds the packages when a tag such as v1.2.3 is pushed, tries them, and attaches them to a draft of the release.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    env:
      MARKLAB_WERROR: "ON"
      MARKLAB_HOMEPAGE: ${{ github.server_url }}/${{ github.repository }}
      MARKLAB_SOURCE_FOLDER: ${{ github.server_url }}/${{ github.repository }}/releases/download/${{ github.ref_name }}
      MARKLAB_MAINTAINER: ${{ github.actor }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - name: Check that the tag names the version in version.txt
        run: test "$GITHUB_REF_NAME" = "v$(cat version.txt)"
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - name: Build from source, and run the quick tests
        run: MARKLAB_PACKAGES=conda MARKLAB_BUILD=build-conda scripts/test
      - name: Make the packages
        run: |
          for kind in apptainer wheel conda r python; do MARKLAB_BUILD=build-conda scripts/package "$kind"; done
      - name: Try the conda package in a fresh environment
        run: MARKLAB=$PWD/build-conda/marklab build-env/build/bin/python -m pytest tests/bundles/conda_package.py
      - name: Gather the files of the release
        run: |
          tar -C dist -czf "dist/marklab-$(cat version.txt)-conda.tar.gz" conda
          rm -r dist/conda
          build-conda/marklab run configs/paper.yaml --out paper.h5
          build-conda/marklab summary paper.h5 --format csv >expected.csv
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: |
            dist
            expected.csv

  libcxx:
    runs-on: ubuntu-24.04
    container: debian:12 # The script compiles two libraries from Debian's source packages.
    env:
      MARKLAB_WERROR: "ON"
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends bzip2 ca-certificates git xz-utils
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - name: Run the quick tests with Clang and libc++
        run: scripts/test-with-libcxx

  try:
    needs: build
    runs-on: ubuntu-24.04
    strategy:
      matrix:
        system: ["rockylinux:8", "rockylinux:9", "ubuntu:20.04", "ubuntu:24.04"]
    container: ${{ matrix.system }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: packages
      - name: Check that the portable archive gives the table of the build from source
        run: |
          tar -xzf dist/marklab-*-linux-*.tar.gz --strip-components=1
          bin/marklab run share/marklab/paper.yaml --out paper.h5
          test "$(bin/marklab summary paper.h5 --format csv)" = "$(cat expected.csv)"

  publish:
    needs: [libcxx, try]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: packages
      - name: Attach the packages to a draft of the release
        env:
          GH_TOKEN: ${{ github.token }}
        working-directory: dist
        run: |
          sums=$(sha256sum -- *)
          echo "$sums" >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --verify-tag --generate-notes ./*
