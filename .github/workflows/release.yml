name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/ci.yml

  package:
    strategy:
      matrix:
        # The runner's own glibc does not matter: see Directory.Build.targets.
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: scripts/package
      - name: The tag is the version
        run: test "v$(artifacts/publish/blend-portable/blend --version)" = "$GITHUB_REF_NAME"
      # CI only emulates ARM64, which cannot show a fault in memory ordering. With CI unset, checks skip the tools that are missing.
      - run: env -u CI scripts/test
      - name: The image and Rocky 8 give the same overlaps
        run: |
          mkdir artifacts/unpacked
          tar -xf artifacts/packages/blend-*64.tar.gz -C artifacts/unpacked --strip-components 1
          job=(-x ava-hifi data/hifi.fq.gz data/hifi.fq.gz)
          run=(docker run --rm --volume "$PWD:/checkout:ro" --workdir /checkout)
          artifacts/unpacked/bin/blend "${job[@]}" >artifacts/expected.paf
          docker build --file packaging/Containerfile --build-arg AS_MINIMAP2=yes --tag blend artifacts/packages
          "${run[@]}" blend minimap2 "${job[@]}" | cmp - artifacts/expected.paf
          "${run[@]}" rockylinux:8 artifacts/unpacked/bin/blend "${job[@]}" | cmp - artifacts/expected.paf
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: |
            artifacts/packages/*.tar.gz
            artifacts/packages/*.whl
            ${{ runner.arch == 'X64' && 'artifacts/packages/*.nupkg' || '' }}
          if-no-files-found: error

  release:
    needs: [test, package]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: release
          merge-multiple: true
      - name: Fill in the Bioconda recipes
        run: |
          scripts/bioconda-recipes "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" release recipes
          tar -czf release/bioconda-recipes.tar.gz recipes
      - name: Draft the release
        working-directory: release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          files=(*)
          sha256sum -- "${files[@]}" >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes ./*
