using System.Runtime.InteropServices;
using System.Text;
using Blend.Sequences;

namespace Blend.Native;

/// <summary><c>blend_index</c>. It starts one block of memory, which also holds all that it points to.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct NativeIndex
{
    private nint _owner;
    private byte** _targetNames;
    private int* _targetLengths;
    private byte* _warnings;
    private int _targetCount, _seedLength, _window;

    public readonly Mapper Mapper => Handle.Target.Mapper;

    public readonly IndexRequest Request => Handle.Target.Request;

    private readonly GCHandle<Owner> Handle => GCHandle<Owner>.FromIntPtr(_owner);

    public static NativeIndex* Of(IndexRequest request, Func<IndexRequest, Mapper> load)
    {
        Mapper mapper = load(request);
        SequenceCatalog targets = mapper.Targets;
        byte[] warnings = Encoding.UTF8.GetBytes(string.Concat(request.Warnings.Select(warning => warning + '\n')));
        long size = sizeof(NativeIndex) + warnings.Length + 1;
        for (int target = 0; target < targets.Count; target++)
            size += sizeof(byte*) + sizeof(int) + targets.Name(target).Length + 1;

        var index = (NativeIndex*)NativeMemory.Alloc((nuint)size);
        index->_owner = GCHandle<Owner>.ToIntPtr(new GCHandle<Owner>(new Owner(mapper, request)));
        index->_targetCount = targets.Count;
        index->_seedLength = mapper.Options.Seeds.LongestSeed;
        index->_window = mapper.Options.Seeds.Window;
        index->_targetNames = (byte**)(index + 1);
        index->_targetLengths = (int*)(index->_targetNames + targets.Count);
        byte* free = (byte*)(index->_targetLengths + targets.Count);
        index->_warnings = Place(warnings, ref free);
        for (int target = 0; target < targets.Count; target++)
        {
            index->_targetNames[target] = Place(targets.Name(target), ref free);
            index->_targetLengths[target] = targets.Length(target);
        }
        return index;
    }

    public static void Close(NativeIndex* index)
    {
        index->Mapper.Dispose();
        index->Handle.Dispose();
        NativeMemory.Free(index);
    }

    private static byte* Place(ReadOnlySpan<byte> text, ref byte* free)
    {
        byte* start = free;
        text.CopyTo(new Span<byte>(start, text.Length));
        start[text.Length] = 0;
        free += text.Length + 1;
        return start;
    }

    private sealed record Owner(Mapper Mapper, IndexRequest Request);
}
