package:
  name: blend-mapper
  version: "@VERSION@"

source:
  - url: @HOME@/releases/download/v@VERSION@/blend-@VERSION@-linux-x64.tar.gz  # [x86_64]
    sha256: @SHA256 linux-x64@  # [x86_64]
    folder: main  # [x86_64]
  - url: @HOME@/releases/download/v@VERSION@/blend-@VERSION@-linux-x64-portable.tar.gz  # [x86_64]
    sha256: @SHA256 linux-x64-portable@  # [x86_64]
    folder: portable  # [x86_64]
  - url: @HOME@/releases/download/v@VERSION@/blend-@VERSION@-linux-arm64.tar.gz  # [aarch64]
    sha256: @SHA256 linux-arm64@  # [aarch64]
    folder: main  # [aarch64]

build:
  number: 0
  skip: true  # [not linux]
  # The executables use only the system's glibc.
  binary_relocation: false
  run_exports:
    - {{ pin_subpackage("blend-mapper", max_pin="x.x") }}

requirements:
  run:
    - __glibc >=@GLIBC@
  run_constrained:
    # It also installs bin/blend.
    - blend-bio <0a0

test:
  commands:
    - blend --version | grep -Fx @VERSION@
    - blend-portable --version | grep -Fx @VERSION@  # [x86_64]

about:
  home: @HOME@
  license: MIT AND Apache-2.0 AND BSD-3-Clause
  license_file:
    - main/share/doc/blend/LICENSE
    - main/share/doc/blend/LICENSE-Apache-Arrow.txt
    - main/share/doc/blend/NOTICES-dotnet.txt
  summary: Maps and overlaps sequencing reads, with minimap2's command line

extra:
  additional-platforms:
    - linux-aarch64
  skip-lints:
    # It has no compiler, but its executables are native.
    - should_be_noarch_generic
