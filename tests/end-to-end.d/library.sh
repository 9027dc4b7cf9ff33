# shellcheck shell=bash disable=SC2154 # tests/end-to-end sets $blend and $root.
# Sourced by tests/end-to-end: the README's C# example compiles against the built package, and runs.

readme_example_runs() {
    mkdir example
    # shellcheck disable=SC2016 # The backticks are Markdown's.
    sed -n '/^```csharp$/,/^```$/{/^```/!p}' "$root/README.md" >example/Program.cs
    cat >example/example.csproj <<PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <NuGetAudit>false</NuGetAudit>
    <RestoreAdditionalProjectSources>$BLEND_PACKAGES</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="Blend.Core" Version="$("$blend" --version)" />
  </ItemGroup>
</Project>
PROJECT
    # A cached package of the same version would be taken in place of this one.
    NUGET_PACKAGES=$PWD/nuget-cache quietly dotnet build example --output example/out

    sed -n 2p hifi.fq >example/read.txt
    dotnet example/out/example.dll reference.fa "$(cat example/read.txt)" >example/found.txt
    "$blend" -cx map-hifi reference.fa <(echo ">query" && cat example/read.txt) |
        awk '{ print $6 ":" $8 "-" $9, "MAPQ", $12, substr($NF, 6) }' >example/expected.txt
    [[ -s example/expected.txt ]] || die "the read does not map"
    cmp example/found.txt example/expected.txt
}

if [[ -n ${BLEND_PACKAGES:-} ]]; then
    check "the README's library example runs from the package" "" readme_example_runs
fi
