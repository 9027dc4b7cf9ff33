using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Blend.Signal.Formats;

/// <summary>Just enough of FlatBuffers for POD5's footer and the headers of Arrow's messages.</summary>
/// <remarks>A table starts with the distance back to its directory, which gives each field's place, or 0 for its default.</remarks>
internal readonly record struct FlatTable(byte[] Bytes, long Start)
{
    private const int DirectoryHeaderLength = 2 * sizeof(ushort);

    public static Damage Damaged() => new("the POD5 structure is damaged");

    public static FlatTable Root(byte[] bytes) => new FlatTable(bytes, 0).Follow(0);

    public T Scalar<T>(int field)
        where T : unmanaged => Find(field) is long place ? At<T>(place) : default;

    public bool Has(int field) => Find(field) is not null;

    public FlatTable Table(int field) => Follow(Find(field) ?? throw Damaged());

    public IEnumerable<FlatTable> Tables(int field) => Elements(field, sizeof(uint)).Select(Follow);

    public IEnumerable<T> Scalars<T>(int field)
        where T : unmanaged => Elements(field, Unsafe.SizeOf<T>()).Select(At<T>);

    private IEnumerable<long> Elements(int field, int size)
    {
        if (Find(field) is not long place)
            yield break;
        long vector = Follow(place).Start, count = At<uint>(vector);
        if (count * size > Bytes.Length)
            throw Damaged();
        for (long i = 0; i < count; i++)
            yield return vector + sizeof(uint) + (i * size);
    }

    private FlatTable Follow(long place) => this with { Start = place + At<uint>(place) };

    private long? Find(int field)
    {
        long directory = Start - At<int>(Start);
        int entry = DirectoryHeaderLength + (field * sizeof(ushort));
        return entry < At<ushort>(directory) && At<ushort>(directory + entry) is > 0 and var offset ? Start + offset : null;
    }

    private T At<T>(long place)
        where T : unmanaged =>
        place >= 0 && place < Bytes.Length && MemoryMarshal.TryRead(Bytes.AsSpan((int)place), out T value)
            ? value
            : throw Damaged();
}
