namespace Blend.Tests;

/// <summary>Real data that is not part of the project. A test that needs it is skipped where it is absent.</summary>
internal static class SharedData
{
    /// <summary>Looks under <c>BLEND_TEST_DATA</c>, or else in <c>shared/data</c> beside any folder above the tests.</summary>
    public static string Require(string relativePath)
    {
        string? root = Environment.GetEnvironmentVariable("BLEND_TEST_DATA");
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); root is null && folder is not null; folder = folder.Parent)
        {
            string candidate = Path.Combine(folder.FullName, "shared", "data");
            root = Directory.Exists(candidate) ? candidate : null;
        }
        string path = Path.Combine(root ?? "", relativePath);
        Skip.IfNot(root is not null && Path.Exists(path), $"the outside data set {relativePath} is absent; set BLEND_TEST_DATA");
        return path;
    }
}
