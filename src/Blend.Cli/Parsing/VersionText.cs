namespace Blend.Cli.Parsing;

/// <summary>What <c>--version</c> prints. Wrappers parse it, to learn which of minimap2's options they may pass.</summary>
internal static class VersionText
{
    private const string CompatibleMinimap2 = "2.30-r1287";

    public static string For(string programName) =>
        Path.GetFileNameWithoutExtension(programName) == "minimap2" ? $"{CompatibleMinimap2} (blend {Product.Version})" : Product.Version;

    /// <summary>The name by which the program was started. .NET would give the target of a link instead.</summary>
    public static string ProgramName() => File.Exists("/proc/self/cmdline")
        ? File.ReadAllText("/proc/self/cmdline").Split('\0')[0]
        : Environment.GetCommandLineArgs()[0];
}
