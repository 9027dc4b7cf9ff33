using Blend.Compare.Running;

namespace Blend.Compare;

/// <summary>The source tree that this program was built in.</summary>
internal static class Checkout
{
    public static string PathOf(string relativePath)
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "Blend.sln")))
                return Path.Combine(folder.FullName, relativePath);
        }

        throw new CompareException("this program runs only in its source tree");
    }

    /// <summary>Publishes the executable, so that a stale one is never timed, and returns its path.</summary>
    public static string BuildBlend()
    {
        Console.Error.WriteLine("Building bin/blend");
        Programs.Run(PathOf("scripts/build"), [], Timeout.InfiniteTimeSpan);
        return PathOf("bin/blend");
    }
}
