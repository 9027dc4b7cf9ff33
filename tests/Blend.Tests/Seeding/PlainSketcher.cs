using Blend.Seeding;

namespace Blend.Tests.Seeding;

/// <summary>The definition of the seeds, on strings, with no regard for speed.</summary>
internal static class PlainSketcher
{
    public static ulong ItemHashOf(string kmer, int bits)
    {
        ulong mask = ulong.MaxValue >> (64 - bits), x = Value(kmer);
        x = (~x + (x << 21)) & mask;
        x ^= x >> 24;
        x = (x * 265) & mask;
        x ^= x >> 14;
        x = (x * 21) & mask;
        x ^= x >> 28;
        return (x + (x << 31)) & mask;
    }

    public static ulong Majority(IReadOnlyCollection<ulong> items) => Enumerable.Range(0, 64)
        .Where(bit => 2 * items.Count(item => ((item >> bit) & 1) == 1) > items.Count)
        .Aggregate(0ul, (hash, bit) => hash | (1ul << bit));

    public static string ReverseComplement(string bases) =>
        string.Concat(bases.Reverse().Select(letter => "TGCAN"["ACGTN".IndexOf(letter)]));

    public static List<Seed> Sketch(string sequence, SeedOptions options)
    {
        int[] starts =
        [
            .. Enumerable.Range(0, sequence.Length).Where(i => !options.CompressHomopolymers || i == 0 || sequence[i] != sequence[i - 1]),
            sequence.Length,
        ];
        var seeds = new List<Seed>();
        int offset = 0;
        foreach (string stretch in string.Concat(starts[..^1].Select(i => sequence[i])).Split('N'))
        {
            foreach (int[] items in PickItems(stretch, options))
            {
                (ulong forward, ulong reverse) = Hashes(stretch, items, options);
                int start = starts[offset + items[0]], end = starts[offset + items[^1] + options.ItemLength];
                if (forward != reverse)
                    seeds.Add(new Seed(Math.Min(forward, reverse), start, (ushort)(end - start), reverse < forward));
            }
            offset += stretch.Length + 1;
        }
        return seeds;
    }

    private static IEnumerable<int[]> PickItems(string stretch, SeedOptions options)
    {
        int k = options.ItemLength, n = options.Neighbors;
        if (options.PicksItemsFirst)
        {
            int[] picked = Minimizers([.. UpTo(stretch.Length - k + 1).Select(i => KmerKey(stretch.Substring(i, k)))], options.Window);
            return UpTo(picked.Length - n + 1).Select(i => picked[i..(i + n)]);
        }
        int[][] candidates = [.. UpTo(stretch.Length - k - n + 2).Select(i => Enumerable.Range(i, n).ToArray())];
        return Minimizers([.. candidates.Select(items => SeedKey(Hashes(stretch, items, options)))], options.Window)
            .Select(i => candidates[i]);
    }

    private static (ulong Forward, ulong Reverse) Hashes(string stretch, int[] items, SeedOptions options)
    {
        string[] kmers = [.. items.Select(at => stretch.Substring(at, options.ItemLength))];
        return (Hash(kmers), Hash(kmers.Select(ReverseComplement)));

        ulong Hash(IEnumerable<string> strand) =>
            Majority([.. strand.Select(kmer =>
                ItemHashOf(kmer, Math.Max(options.Bits, 2 * kmer.Length)))]) & (ulong.MaxValue >> (64 - options.Bits));
    }

    public static int[] Minimizers(ushort[] keys, int window)
    {
        window = Math.Max(1, Math.Min(window, keys.Length));
        var picked = new SortedSet<int>();
        for (int start = 0; start + window <= keys.Length; start++)
        {
            ushort least = keys[start..(start + window)].Min();
            picked.UnionWith(Enumerable.Range(start, window).Where(i => keys[i] == least));
        }
        return [.. picked];
    }

    private static ushort SeedKey((ulong Forward, ulong Reverse) hashes) =>
        (ushort)(((uint)Math.Min(hashes.Forward, hashes.Reverse) * OrderKeys.SeedFactor) >> 16);

    private static ushort KmerKey(string kmer)
    {
        int length = OrderKeys.CoreLength(kmer.Length), half = (length + 1) / 2;
        string core = kmer.Substring((kmer.Length - length) / 2, length);
        return (ushort)((Mix(core) + Mix(ReverseComplement(core))) * OrderKeys.FirstFactor);

        int Mix(string bases)
        {
            ushort x = (ushort)((Value(bases[..half]) + OrderKeys.Offset) * OrderKeys.FirstFactor);
            x = (ushort)(((ulong)(x ^ (x >> 7)) + Value(bases[^half..])) * OrderKeys.SecondFactor);
            return x ^ (x >> 8);
        }
    }

    private static ulong Value(string bases) => bases.Aggregate(0ul, (value, letter) => (value << 2) | (uint)"ACGT".IndexOf(letter));

    private static IEnumerable<int> UpTo(int count) => Enumerable.Range(0, Math.Max(0, count));
}
