package:
  name: blend-mapper-as-minimap2
  version: "@VERSION@"

build:
  number: 0
  skip: true  # [not linux]
  run_exports:
    - {{ pin_subpackage("blend-mapper-as-minimap2", max_pin="x.x") }}

requirements:
  host:
    - blend-mapper ==@VERSION@
  run:
    - blend-mapper ==@VERSION@
  run_constrained:
    # It also installs bin/minimap2.
    - minimap2 <0a0

test:
  commands:
    - minimap2 --version | grep -F blend@VERSION@

about:
  home: @HOME@
  license: MIT
  summary: A link named minimap2 that runs Blend, so that pipelines use it unchanged

extra:
  additional-platforms:
    - linux-aarch64
  skip-lints:
    # It holds one link and has no source. Blend is for Linux only.
    - should_be_noarch_generic
    - missing_hash
