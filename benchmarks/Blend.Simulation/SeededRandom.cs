namespace Blend.Simulation;

/// <summary>
/// The SplitMix64 generator. <see cref="Random"/> does not promise the same stream on every version of .NET, and
/// committed samples and published figures need one. For the same reason nothing in this library calls a
/// transcendental function, whose last bit depends on the platform.
/// </summary>
public sealed class SeededRandom(ulong seed)
{
    private ulong _state = seed;

    public ulong NextUInt64()
    {
        ulong bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>A value from 0 up to, but not including, <paramref name="bound"/>.</summary>
    public int Next(int bound)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(bound);
        return (int)Math.BigMul(NextUInt64(), (ulong)bound, out _);
    }

    /// <summary>A value from <paramref name="least"/> up to, but not including, <paramref name="bound"/>.</summary>
    public int Next(int least, int bound) => least + Next(bound - least);

    /// <summary>A value in [0, 1).</summary>
    public double NextDouble() => (long)(NextUInt64() >> 11) * (1.0 / (1L << 53));

    /// <summary>A value in [<paramref name="least"/>, <paramref name="bound"/>).</summary>
    public double NextDouble(double least, double bound) => least + ((bound - least) * NextDouble());

    public bool NextBool() => (long)NextUInt64() < 0;
}
