using CsCheck;

namespace Blend.Tests;

internal static class Seeded
{
    /// <summary>Checks a property on the same cases in every run. CsCheck's own seed fixes only the first case.</summary>
    public static void Check<T>(this Gen<T> cases, int count, Action<T> property)
    {
        for (uint i = 0; i < count; i++)
            cases.Sample(property, seed: new PCG(1, (i + 1ul) * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
    }
}
