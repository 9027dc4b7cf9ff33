# shellcheck shell=bash disable=SC2154 # tests/end-to-end sets $blend and $root.
# Sourced by tests/end-to-end, after library.sh and real-reads.sh: the Python module, in fresh virtual environments outside the checkout.
# The wheel is that in BLEND_PACKAGES, or else in BLEND_BINDINGS, the folder that scripts/build-bindings wrote.

# Debian's own, which sees its python3-mappy.
system_python=/usr/bin/python3

# A check names its tools as commands. These packages have none of their own name.
if "$system_python" -c 'import mappy' 2>/dev/null; then python3-mappy() { :; }; fi
if "$system_python" -c 'import pip' 2>/dev/null; then python3-pip() { :; }; fi
if have NanoLyse; then nanolyse() { :; }; fi

# install_module ENVIRONMENT PIP_ARGUMENT...
install_module() {
    # Debian's pip is used in place of a copy, which takes seconds to unpack.
    "$system_python" -m venv --without-pip --system-site-packages "$1"
    quietly "$1/bin/python" -m pip install --no-index --no-build-isolation --no-cache-dir "${@:2}"
}

# runs_readme_python ENVIRONMENT [LAUNCHER...]   The example's lines are compared with the command line's.
runs_readme_python() {
    first_block python README.md >example.py
    ln -sfn "$root/data" data
    "${@:2}" "$1/bin/python" example.py >example-found.txt
    "$1/bin/blend" -cx map-hifi --no-hash-name data/genome.fa data/hifi.fq.gz |
        awk '{ print $1, $6, $8, $9, $12, substr($NF, 6) }' >example-expected.txt
    [[ -s example-expected.txt ]] || die "no read maps"
    cmp example-found.txt example-expected.txt
}

wheel_installs() {
    install_module from-wheel "$wheels"/blend_mapper-*.whl
    runs_readme_python from-wheel
    first_block python docs/reference/python.md | from-wheel/bin/python - | grep -x '[1-9][0-9]* reads map'
}

# passes_python_tests MODULE...
passes_python_tests() {
    PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=$root/python/tests from-wheel/bin/python -m unittest "$@"
}

agrees_on_real_reads() {
    passes_python_tests test_beside_mappy.RealReads
}

# NanoLyse removes the reads of phage lambda. Every other read here is one.
nanolyse_runs_unchanged() {
    from-wheel/bin/python -m blend_mapper --as-mappy as-mappy
    from-wheel/bin/python - "$root/data/ont.fq.gz" >with-lambda.fq <<'PYTHON'
import random, sys, blend_mapper
random.seed(1)
(_, phage, _), = blend_mapper.fastx_read("/usr/share/nanolyse/reference/lambda.fasta.gz")
for number, (_, bases, _) in enumerate(blend_mapper.fastx_read(sys.argv[1])):
    noisy = "".join(base if random.random() > 0.08 else random.choice(["", "A", "C", "GT"]) for base in phage[500 * number:][:2000])
    for name, read in ("sample", bases), ("lambda", noisy):
        print(f"@{name}{number}", read, "+", "I" * len(read), sep="\n")
PYTHON
    local nanolyse=(/usr/bin/NanoLyse --reference /usr/share/nanolyse/reference/lambda.fasta.gz)
    "$system_python" "${nanolyse[@]}" <with-lambda.fq >kept-by-mappy.fq
    PYTHONPATH=as-mappy from-wheel/bin/python -X importtime "${nanolyse[@]}" <with-lambda.fq >kept-by-blend.fq 2>nanolyse.log
    grep -q blend_mapper nanolyse.log || die "NanoLyse did not import Blend"
    grep -A 3 --no-group-separator '^@sample' with-lambda.fq | cmp - kept-by-blend.fq
    cmp kept-by-mappy.fq kept-by-blend.fq
}

# Tombo maps on threads beside forked workers, and fetches bases at positions that are NumPy's.
tombo_runs_unchanged() {
    from-wheel/bin/python -m blend_mapper --as-mappy as-mappy
    from-wheel/bin/python -B "$root/python/tests/with_tombo.py" raw-mappy >placed-by-mappy.txt
    PYTHONPATH=as-mappy from-wheel/bin/python -B "$root/python/tests/with_tombo.py" raw-blend >placed-by-blend.txt
    grep -q ^blend_mapper placed-by-blend.txt || die "Tombo did not import Blend"
    [[ $(grep -c ^success placed-by-blend.txt) == 4 ]] || die "Tombo did not place every read"
    cmp <(grep ^success placed-by-mappy.txt) <(grep ^success placed-by-blend.txt)
}

# The portable library is built here alone. The executable is reused, since another check builds that from a clone.
pip_installs_from_git() {
    local launcher=()
    BLEND_EXECUTABLE=$blend install_module from-git --config-settings build=portable "git+file://$root"
    [[ $(uname -m) != x86_64 ]] || launcher=(qemu-x86_64 -cpu Nehalem)
    runs_readme_python from-git "${launcher[@]}"
}

wheels=${BLEND_PACKAGES:-${BLEND_BINDINGS:-}}
if [[ -n $wheels ]]; then
    check "the wheel installs, and runs the Python examples of the README and the manual" python3-pip wheel_installs
    check "the Python module gives the command line's hits, on threads too" python3-pip passes_python_tests test_aligner test_sequences
    check "the Python module takes the calls of programs written for any mappy" python3-pip passes_python_tests test_programs
    check "the Python module works after fork" python3-pip passes_python_tests test_fork
    check "the Python module agrees with mappy" "python3-pip python3-mappy" passes_python_tests test_beside_mappy.Interface
    check_on_data ont "the Python module agrees with mappy on real reads" "python3-pip python3-mappy" agrees_on_real_reads
    check "NanoLyse runs unchanged on the Python module" "python3-pip nanolyse" nanolyse_runs_unchanged
    check "Tombo runs unchanged on the Python module" "python3-pip python3-mappy tombo" tombo_runs_unchanged
fi
if [[ -n ${BLEND_PACKAGES:-} ]]; then
    check "pip installs from a git URL" "python3-pip git" pip_installs_from_git
fi
