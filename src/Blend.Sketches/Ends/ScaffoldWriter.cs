using System.Text;
using Blend.Files;
using Blend.Indexing.Loading;
using Blend.Reading;
using Blend.Sequences;

namespace Blend.Sketches.Ends;

/// <summary>Writes scaffolds as AGP 2.1 and as FASTA, longest first. The files take their names only in <see cref="Commit"/>.</summary>
internal sealed class ScaffoldWriter : IDisposable
{
    private const int LineLength = 80;

    // AGP has no negative gaps, and GenBank takes a run of fewer than ten Ns for bases. Such a gap is one of unknown size, which AGP
    // fixes at 100.
    private const int ShortestGap = 10, UnknownGap = 100;

    private readonly LineOutput _agp, _fasta;

    // The letters themselves, because an index keeps no IUPAC codes.
    private readonly SequenceBatch _contigs = new();
    private int _column;

    public ScaffoldWriter(string prefix)
    {
        string[] paths = PathsOf(prefix);
        _agp = new LineOutput(paths[0]);
        try
        {
            _fasta = new LineOutput(paths[1]);
        }
        catch
        {
            _agp.Dispose();
            throw;
        }
    }

    public static string[] PathsOf(string prefix) => [$"{prefix}.agp", $"{prefix}.fa"];

    /// <summary>The length such that sequences at least as long hold half of all bases.</summary>
    public static long N50(IEnumerable<long> lengths)
    {
        long[] longestFirst = [.. lengths.OrderDescending()];
        long all = longestFirst.Sum(), passed = 0;
        return longestFirst.First(length => 2 * (passed += length) >= all);
    }

    public void LoadContigs(SketchRun run)
    {
        if (InputFiles.IsStream(run.TargetPath))
            throw new BlendException($"{InputFiles.DisplayName(run.TargetPath)}: --scaffolds reads the contigs twice; save them to a file");
        using var file = new TargetFile(run.TargetPath);
        if (file.IsSavedIndex)
            throw new BlendException($"{file.DisplayName}: --scaffolds needs the contigs' sequences, not a saved index");
        using SequenceReader reader = file.OpenSequences(run.Threads);
        reader.KeepQualities = false;
        while (reader.ReadInto(_contigs))
        {
            SequenceRecord contig = _contigs[_contigs.Count - 1];
            if (contig.Bases.IsEmpty)
            {
                string name = Encoding.UTF8.GetString(contig.Name);
                run.Warn($"{file.DisplayName}: record {_contigs.Count} ({name}) has no bases, and is left out of the scaffolds");
            }
        }
    }

    /// <summary>Returns the scaffolds' lengths.</summary>
    public long[] Write(IEnumerable<List<ScaffoldPart>> scaffolds)
    {
        _agp.Text.Append("##agp-version\t2.1"u8);
        _agp.EndLine();
        List<ScaffoldPart>[] longestFirst = [.. scaffolds.Where(parts => Length(parts) > 0).OrderByDescending(Length)];
        for (int i = 0; i < longestFirst.Length; i++)
            Write($"scaffold_{i + 1}", longestFirst[i]);
        return [.. longestFirst.Select(Length)];
    }

    public void Commit()
    {
        _fasta.Commit();
        _agp.Commit();
    }

    public void Dispose()
    {
        _agp.Dispose();
        _fasta.Dispose();
        _contigs.Dispose();
    }

    private static int GapLength(ScaffoldPart part) => part.GapBefore is not { } gap ? 0 : gap < ShortestGap ? UnknownGap : gap;

    private long Length(List<ScaffoldPart> parts) => parts.Sum(part => (long)GapLength(part) + _contigs[part.Contig].Bases.Length);

    private void Write(string name, List<ScaffoldPart> parts)
    {
        _fasta.Text.Append('>').Append(name);
        _fasta.EndLine();
        (long position, int row) = (0, 0);
        foreach (ScaffoldPart part in parts)
        {
            if (GapLength(part) is > 0 and int gap)
            {
                // AGP names no evidence for long reads. Its "paired-ends" stands for sequences from one molecule.
                BeginRow(gap, part.GapBefore < ShortestGap ? 'U' : 'N');
                _agp.Text.Append(gap).Append("\tscaffold\tyes\tpaired-ends"u8);
                _agp.EndLine();
                WriteLetters(Enumerable.Repeat((byte)'N', gap).ToArray(), isReverse: false);
            }
            SequenceRecord contig = _contigs[part.Contig];
            BeginRow(contig.Bases.Length, 'W');
            _agp.Text.Append(contig.Name).Append("\t1\t"u8).Append(contig.Bases.Length).Append(part.IsReverse ? "\t-"u8 : "\t+"u8);
            _agp.EndLine();
            WriteLetters(contig.Bases, part.IsReverse);
        }
        if (_column > 0)
            EndFastaLine();

        void BeginRow(int length, char type) => _agp.Text.Append(name).Append('\t').Append(position + 1).Append('\t')
            .Append(position += length).Append('\t').Append(++row).Append('\t').Append(type).Append('\t');
    }

    private void WriteLetters(ReadOnlySpan<byte> letters, bool isReverse)
    {
        for (int done = 0, count; done < letters.Length; done += count)
        {
            count = Math.Min(LineLength - _column, letters.Length - done);
            if (isReverse)
                Bases.ReverseComplementLetters(letters.Slice(letters.Length - done - count, count), _fasta.Text.Extend(count));
            else
                _fasta.Text.Append(letters.Slice(done, count));
            if ((_column += count) == LineLength)
                EndFastaLine();
        }
    }

    private void EndFastaLine()
    {
        _fasta.EndLine();
        _column = 0;
    }
}
