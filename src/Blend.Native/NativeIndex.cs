using System.Runtime.InteropServices;
using System.Text;
using Blend.Sequences;

namespace Blend.Native;

/// <summary><c>blend_index</c>. It starts one block of memory, which also holds all that it points to.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct NativeIndex
{
    private nint _mapper;
    private byte** _targetNames;
    private int* _targetLengths;
    private byte* _warnings;
    private int _targetCount, _seedLength, _window;

    public readonly Mapper Mapper => GCHandle<Mapper>.FromIntPtr(_mapper).Target;

    public static NativeIndex* Of(string[] options, Func<IndexRequest, Mapper> load)
    {
        var request = new IndexRequest(options);
        Mapper mapper = load(request);
        SequenceCatalog targets = mapper.Targets;
        byte[] warnings = Encoding.UTF8.GetBytes(string.Concat(request.Warnings.Select(warning => warning + '\n')));
        long size = sizeof(NativeIndex) + warnings.Length + 1;
        for (int target = 0; target < targets.Count; target++)
            size += sizeof(byte*) + sizeof(int) + targets.Name(target).Length + 1;

        var index = (NativeIndex*)NativeMemory.Alloc((nuint)size);
        index->_mapper = GCHandle<Mapper>.ToIntPtr(new GCHandle<Mapper>(mapper));
        (index->_targetCount, index->_seedLength, index->_window) = (targets.Count, mapper.Seeds.LongestSeed, mapper.Seeds.Window);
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
        GCHandle<Mapper>.FromIntPtr(index->_mapper).Dispose();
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
}
