# What `run` and `pinned` share. They source this from the top of the checkout. Each job is a
# call of one function, which has the empty folder $scratch to itself.

export out=$PWD/build/toolchains
mkdir -p "$out"

# Every header under include/ is tested.
headers=$(cd include && find frusta -name '*.hpp' | sort)
printf '#include <%s>\n' $headers >"$out/every_header.hpp"
echo '#include "every_header.hpp"' >"$out/second.cpp"
# Cross compilers must see these, and nothing else of this machine's headers.
mkdir -p "$out/system"
ln -sfn /usr/include/glm /usr/include/catch2 "$out/system"

strict_warnings=$(sed -n 's/^ *set(strict_warnings \(.*\))$/\1/p' CMakeLists.txt)
export strict_warnings=${strict_warnings:?was not found in CMakeLists.txt}

# compile COMPILER ARGUMENTS...: compiles with the project's warnings as errors.
compile() {
    "$@" $strict_warnings -Werror -Iinclude -Itests -isystem "$out/system"
}
# alone HEADER COMPILER FLAGS...: checks that a header compiles on its own.
alone() {
    compile "${@:2}" -fsyntax-only -x c++ - <<<"#include <$1>"
}
# runs COMPILER FLAGS...: builds use.cpp, and a second file with every header, into one program.
runs() {
    compile "$@" tests/toolchains/{use,allocation}.cpp "$out/second.cpp" -o "$scratch/use"
    "$scratch/use"
}
# warns_only_user FILE COMPILER FLAGS...: includes FILE under warnings that frusta turns off for its
# own code. None may come from frusta's headers, and a user's code after them must still get each.
warns_only_user() {
    local warnings warning
    warnings=$("${@:2}" -std=c++17 -fsyntax-only -Wall -Wextra -Wconversion -Wfloat-equal \
        -Wdouble-promotion -DGLM_FORCE_SIZE_T_LENGTH -I. -Iinclude -isystem "$out/system" \
        -x c++ - 2>&1 <<END
#include <$1>
bool usersCode(float a, double b, int i, unsigned n) { return a == b && i < n; }
END
    ) || { echo "$warnings" && return 1; }
    if grep -E '^[^ ]*include/frusta/[^ ]* warning' <<<"$warnings"; then return 1; fi
    for warning in float-equal double-promotion sign-compare; do
        grep -q "^<stdin>.*-W$warning" <<<"$warnings" ||
            { echo "The user's code lost -W$warning" && return 1; }
    done
}
# first_error COMMAND...: prints the first error of a compiler that must fail.
first_error() {
    local text
    if text=$("$@" 2>&1); then echo "It compiled: $*" >&2 && return 1; fi
    grep -m 1 error <<<"$text"
}
# explains_bare_angle COMPILER FLAGS...: the valid calls compile, and the first error for each bare
# angle says what to write.
explains_bare_angle() {
    local mistake command=("$@" -std=gnu++2a -fsyntax-only -Iinclude -isystem "$out/system"
        tests/programs/must_not_compile.cpp)
    "${command[@]}"
    while read -r _ mistake; do
        first_error "${command[@]}" "-DMISTAKE=$mistake" | grep 'Degrees.*Radians'
    done <tests/programs/bare_angles
}
# job WORDS...: runs one job. It prints the seconds taken, and the whole output only if the job
# fails. Otherwise it lists the tests that were not run.
#
# The job runs in a shell of its own with -e, so that any step that fails ends it. Do not join its
# steps with &&: Bash ignores -e for a command on the left of that.
job() {
    local log status=0
    scratch=$(mktemp -d "$out/job.XXXXXX")
    log=$(scratch=$scratch bash -euo pipefail -O inherit_errexit -c '"$@"' - "$@" 2>&1) || status=1
    rm -rf "$scratch"
    if [ $status = 0 ]; then
        printf 'ok %4d s  %s\n' $SECONDS "$*"
        grep '^NOT RUN' <<<"$log" | sed -E 's/ - (float|double)$//; s/^/           /' | uniq
    else
        echo "FAILED  $*"$'\n'"$log"
    fi
    return $status
}
# in_parallel: runs each line of its input as a job.
in_parallel() {
    xargs -r -L 1 -P "$(nproc)" bash -c 'job "$@"' -
}
export -f compile alone runs warns_only_user first_error explains_bare_angle job
