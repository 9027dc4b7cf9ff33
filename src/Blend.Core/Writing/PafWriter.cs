using System.Runtime.CompilerServices;
using Blend.Hits;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Writing;

/// <summary>The four columns of PAF that the query and the target each have.</summary>
internal readonly ref struct PafSide(ReadOnlySpan<byte> name, int length, int start, int end)
{
    public ReadOnlySpan<byte> Name { get; } = name;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe byte* Put(byte* at, TextBuffer text)
    {
        Name.CopyTo(new Span<byte>(at, Name.Length));
        return text.Put(text.Put(text.Put(at + Name.Length, "\t"u8, length), "\t"u8, start), "\t"u8, end);
    }
}

/// <summary>Formats hits as PAF.</summary>
internal sealed class PafWriter(SequenceCatalog catalog, PackedSequences? targets, OutputOptions options) : IRecordWriter
{
    private readonly AlignmentText _alignment = new(targets, options);
    private readonly QueryTags _queryTags = new(options);
    private readonly TextBuffer _numberedName = new();

    /// <summary>The twelve columns, for every command. Overlaps are so cheap to find that these are a large part of their run.</summary>
    public static unsafe TextBuffer AppendColumns(
        TextBuffer text, in PafSide query, bool isReverse, in PafSide target, int matches, int columns, int quality)
    {
        int length = text.Length;
        fixed (byte* start = text.Extend(query.Name.Length + target.Name.Length + (10 * (1 + TextBuffer.LongestNumber))))
        {
            byte* at = query.Put(start, text);
            at[0] = at[2] = (byte)'\t';
            at[1] = (byte)('+' + (('-' - '+') * (isReverse ? 1 : 0)));
            at = target.Put(at + 3, text);
            at = text.Put(text.Put(text.Put(at, "\t"u8, matches), "\t"u8, columns), "\t"u8, quality);
            text.Truncate(length + (int)(at - start));
        }
        return text;
    }

    public static TextBuffer AppendNoHit(TextBuffer text, ReadOnlySpan<byte> query, int length) =>
        text.Append(query).Append('\t').Append(length).Append("\t0\t0\t*\t*\t0\t0\t0\t0\t0\t0"u8);

    public void Write(in MappedRead read, TextBuffer text)
    {
        ReadOnlySpan<byte> name = read.Record.Name;
        if (options.NumbersMates && read.Mate is { } mate && MateNames.Stem(name).Length == name.Length)
        {
            _numberedName.Clear();
            name = _numberedName.Append(name).Append(mate.IsSecond ? "/2"u8 : "/1"u8).Written;
        }
        Write(name, read.Record.Bases.Length, read.Hits, read.RepeatLength, text, read.Record.Bases, read.Record.Comment);
    }

    /// <summary>The letters may be empty if no hit is aligned.</summary>
    public void Write(
        ReadOnlySpan<byte> name, int length, ReadOnlySpan<Hit> hits, int repeatLength, TextBuffer text,
        ReadOnlySpan<byte> letters = default, ReadOnlySpan<byte> comment = default)
    {
        if (hits.IsEmpty && options.PafUnmapped)
            AppendNoHit(text, name, length).AppendRepeatLength(repeatLength).Append('\n');
        foreach (Hit hit in hits)
            catalog.Prefetch(hit.Target);
        foreach (Hit hit in hits)
        {
            if (hit.HasBetter && !options.Secondaries)
                continue;
            AppendColumns(text, new(name, length, hit.QueryStart, hit.QueryEnd), hit.IsReverse,
                new(catalog.Name(hit.Target), catalog.Length(hit.Target), hit.TargetStart, hit.TargetEnd),
                hit.Matches, hit.Columns, hit.MappingQuality);
            HitTags.Write(hit, text);
            text.AppendRepeatLength(repeatLength);
            if (hit.IsAligned)
            {
                _alignment.Load(hit, letters);
                if (options.PafCigar)
                    AlignmentText.WriteCigar(_alignment.Operations(hit), text.Append("\tcg:Z:"u8));
                _alignment.WriteDifferenceTags(hit, text);
            }
            _queryTags.WritePaf(comment, text);
            text.Append('\n');
        }
    }
}
