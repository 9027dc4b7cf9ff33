using Blend.Compare;
using Blend.Compare.Running;

try
{
    return new CompareCommand().Run(args);
}
catch (Exception error) when (error is CompareException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"compare: {error.Message}");
    return 1;
}
