using System.Runtime.InteropServices;
using Blend.Sam;

namespace Blend.Writing.Sorting;

/// <summary>
/// Stands for a record while it is sorted. The order is that of samtools sort: by target, position and strand, with unplaced reads
/// last, and otherwise as they came.
/// </summary>
/// <param name="Key">Target, position and strand in one number.</param>
/// <param name="Batch">The number of the batch that holds the record. Among records of one key, it rises in input order.</param>
/// <param name="Offset">Where in the batch it starts.</param>
/// <param name="Length">How many bytes it takes there.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct SortEntry(ulong Key, int Batch, int Offset = 0, int Length = 0) : IComparable<SortEntry>
{
    // Two entries and the number of a bucket.
    private const long BytesPerRecord = 42;

    /// <summary>The memory that it takes to hold and sort some records.</summary>
    public static long CostOf(int bytes, int records) => bytes + (records * BytesPerRecord);

    // Target -1 becomes the largest.
    public static ulong KeyOf(BamRecord record) =>
        ((ulong)(uint)record.Target << 32) | ((uint)(record.Start + 1) << 1) | (record.IsReverse ? 1u : 0);

    public int CompareTo(SortEntry other) =>
        Key != other.Key ? Key < other.Key ? -1 : 1 : Batch != other.Batch ? Batch - other.Batch : Offset - other.Offset;
}
