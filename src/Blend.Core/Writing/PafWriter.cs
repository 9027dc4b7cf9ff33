using Blend.Hits;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Writing;

/// <summary>Formats hits as PAF.</summary>
internal sealed class PafWriter(SequenceCatalog catalog, PackedSequences? targets, OutputOptions options) : IRecordWriter
{
    private readonly AlignmentText _alignment = new(targets, options);
    private readonly QueryTags _queryTags = new(options);
    private readonly TextBuffer _numberedName = new();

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
        {
            text.Append(name).Append('\t').Append(length).Append("\t0\t0\t*\t*\t0\t0\t0\t0\t0\t0"u8);
            text.AppendRepeatLength(repeatLength).Append('\n');
        }
        foreach (Hit hit in hits)
        {
            if (hit.HasBetter && !options.Secondaries)
                continue;
            text.Append(name).Append('\t').Append(length).Append('\t').Append(hit.QueryStart).Append('\t').Append(hit.QueryEnd)
                .Append(hit.IsReverse ? "\t-\t"u8 : "\t+\t"u8)
                .Append(catalog.Name(hit.Target)).Append('\t').Append(catalog.Length(hit.Target))
                .Append('\t').Append(hit.TargetStart).Append('\t').Append(hit.TargetEnd)
                .Append('\t').Append(hit.Matches).Append('\t').Append(hit.Columns).Append('\t').Append(hit.MappingQuality);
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
