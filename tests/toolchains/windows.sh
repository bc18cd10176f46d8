# The jobs of `run` that build Windows programs, and run them under Wine.

export mingw=x86_64-w64-mingw32-g++-posix
source tests/support/wine.sh

# on_wine FLAGS...: builds use.cpp with MinGW, and runs it.
on_wine() {
    compile $mingw "$@" tests/toolchains/{use,allocation}.cpp "$out/second.cpp" -static \
        -o "$scratch/use.exe"
    wine "$scratch/use.exe"
}
# microsoft_object OUTPUT SOURCE FLAGS...: Microsoft's headers are not here, so the source is
# preprocessed with MinGW's. Clang then compiles it for Microsoft's ABI.
microsoft_object() {
    local library
    library=$(dirname "$($mingw -print-libgcc-file-name)")/include/c++
    clang++-19 --target=x86_64-w64-mingw32 -fms-extensions -std=c++20 -D_M_X64=100 -Iinclude \
        -isystem "$library" -isystem "$library/x86_64-w64-mingw32" -isystem "$out/system" \
        -include tests/toolchains/like_msvc.hpp -E "${@:2}" -o "$1.ii"
    clang++-19 --target=x86_64-pc-windows-msvc -fno-ms-compatibility -std=c++20 -O2 -w \
        -ffp-exception-behavior=maytrap -c "$1.ii" -o "$1"
}
# microsoft_program SOURCE FLAGS...: builds $scratch/program.exe for Microsoft's ABI. Wine's
# vcruntime140.dll then unwinds exceptions as Windows does. The program cannot use iostreams.
microsoft_program() {
    microsoft_object "$scratch/program.obj" "$@"
    microsoft_object "$scratch/runtime.obj" tests/toolchains/microsoft_runtime.cpp
    microsoft_object "$scratch/allocation.obj" tests/toolchains/allocation.cpp
    $mingw "$scratch"/{program,runtime,allocation}.obj -static -o "$scratch/program.exe" \
        /usr/lib/x86_64-linux-gnu/wine/x86_64-windows/vcruntime140.dll \
        -Wl,--allow-multiple-definition,-u,___chkstk_ms,--defsym,__chkstk=___chkstk_ms
}
# microsoft_abi SOURCE FLAGS...: builds a program for Microsoft's ABI, and runs it.
microsoft_abi() {
    microsoft_program "$@"
    wine "$scratch/program.exe"
}
# aborts_on_microsoft_abi: without exceptions, an error must reach the hook and end the program.
aborts_on_microsoft_abi() {
    local text
    microsoft_program tests/programs/no_exceptions.cpp -fno-exceptions -DWITH_LOGGING_HOOK
    if text=$(wine "$scratch/program.exe" 2>&1); then echo "It did not abort" && return 1; fi
    echo "$text"
    grep -q '^hook: frusta::perspective' <<<"$text"
    grep -q '^frusta::perspective' <<<"$text"
}
export -f on_wine microsoft_object microsoft_program microsoft_abi aborts_on_microsoft_abi
