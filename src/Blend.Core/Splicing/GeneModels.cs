using System.Text;
using Blend.Reading;

namespace Blend.Splicing;

/// <summary>Gathers the exons of a GTF or GFF3 file by transcript, in whatever order they come, to find the introns between them.</summary>
internal sealed class GeneModels
{
    private const int TypeColumn = 2, StartColumn = 3, EndColumn = 4, AttributeColumn = 8;

    private readonly Dictionary<(string Sequence, GeneStrand Strand, string Id), Transcript> _transcripts = [];

    public delegate void IntronSink(ReadOnlySpan<byte> sequence, int start, int end, GeneStrand strand);

    /// <summary>Whether a row has a type and then two positions, where BED has an end and a name.</summary>
    public static bool IsFeature(TableReader row) => row.Count >= AttributeColumn && row.Number(TypeColumn) is null
        && row.Number(StartColumn) is not null && row.Number(EndColumn) is not null;

    /// <summary>Whether a feature is one that <see cref="Add"/> takes.</summary>
    public static bool IsExon(TableReader row) => Ascii.EqualsIgnoreCase(row[TypeColumn], "exon"u8) || IsCoding(row);

    public void Add(TableReader row, int start, int end, GeneStrand strand)
    {
        string sequence = Encoding.Latin1.GetString(row[0]);
        foreach (string id in TranscriptIds(row))
        {
            if (!_transcripts.TryGetValue((sequence, strand, id), out Transcript? transcript))
                _transcripts[(sequence, strand, id)] = transcript = new Transcript([], []);
            (IsCoding(row) ? transcript.Coding : transcript.Exons).Add((start, end));
        }
    }

    public void ListIntrons(IntronSink add)
    {
        foreach (var ((sequence, strand, _), transcript) in _transcripts)
        {
            // Gene finders often write the coding parts alone.
            List<(int Start, int End)> exons = transcript.Exons.Count > 0 ? transcript.Exons : transcript.Coding;
            exons.Sort();
            byte[] name = Encoding.Latin1.GetBytes(sequence);
            for (int i = 1, reached = exons[0].End; i < exons.Count; reached = Math.Max(reached, exons[i++].End))
            {
                if (exons[i].Start > reached)
                    add(name, reached, exons[i].Start, strand);
            }
        }
    }

    private static bool IsCoding(TableReader row) => Ascii.EqualsIgnoreCase(row[TypeColumn], "CDS"u8);

    // GTF has: transcript_id "a"; GFF3 has: Parent=a,b. A coding sequence without a parent has one ID on all its parts.
    private static string[] TranscriptIds(TableReader row)
    {
        string attributes = row.TextFrom(AttributeColumn);
        return Value(attributes, "Parent=")?.Split(',')
            ?? [Value(attributes, "transcript_id ") ?? Value(attributes, "ID=") ?? Missing()];

        string Missing() => throw row.RowFault($"the {row.Text(TypeColumn)} has neither a transcript_id nor a Parent");
    }

    private static string? Value(ReadOnlySpan<char> attributes, string key)
    {
        foreach (Range attribute in attributes.Split(';'))
        {
            if (attributes[attribute].TrimStart() is var text && text.StartsWith(key, StringComparison.Ordinal))
                return text[key.Length..].Trim(" \"").ToString();
        }
        return null;
    }

    private sealed record Transcript(List<(int Start, int End)> Exons, List<(int Start, int End)> Coding);
}
