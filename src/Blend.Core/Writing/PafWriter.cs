using Blend.Hits;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Writing;

/// <summary>The four columns of PAF that the query and the target each have.</summary>
internal readonly ref struct PafSide(ReadOnlySpan<byte> name, int length, int start, int end)
{
    public readonly ReadOnlySpan<byte> Name = name;
    public readonly int Length = length, Start = start, End = end;
}

/// <summary>Formats hits as PAF.</summary>
internal sealed class PafWriter(SequenceCatalog catalog, PackedSequences? targets, OutputOptions options) : IRecordWriter
{
    private readonly AlignmentText _alignment = new(targets, options);
    private readonly QueryTags _queryTags = new(options);
    private readonly TextBuffer _numberedName = new();

    /// <summary>The twelve columns, for every command that writes PAF.</summary>
    public static TextBuffer AppendColumns(
        TextBuffer text, in PafSide query, bool isReverse, in PafSide target, int matches, int columns, int quality) => text
        .Append(query.Name).AppendField("\t"u8, query.Length).AppendField("\t"u8, query.Start).AppendField("\t"u8, query.End)
        .Append("\t+\t-\t"u8.Slice(2 * (isReverse ? 1 : 0), 3))
        .Append(target.Name).AppendField("\t"u8, target.Length).AppendField("\t"u8, target.Start).AppendField("\t"u8, target.End)
        .AppendField("\t"u8, matches).AppendField("\t"u8, columns).AppendField("\t"u8, quality);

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
