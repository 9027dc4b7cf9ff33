using System.Globalization;
using Blend.Reading;

namespace Blend.Splicing;

/// <summary>Reads introns from BED, GTF or GFF3, and splice scores from five-column text.</summary>
internal sealed class SpliceFiles : IDisposable
{
    // A first pass scores an intron up to 3 for each of its signals.
    private const int LeastFirstPassScore = 5;

    private const int Bed12 = 12;

    private readonly TableReader _row;
    private readonly PositionTable _table;

    private SpliceFiles(string path)
    {
        _row = new TableReader(path, "a table of splice sites");
        _table = new PositionTable(_row.DisplayName);
    }

    /// <summary>Both <see cref="Site"/>s of each intron in an annotation.</summary>
    public static PositionTable ReadSites(string path)
    {
        using var file = new SpliceFiles(path);
        file.ReadIntrons(isFirstPass: false, (sequence, start, end, strand) =>
        {
            file._table.Add(sequence, new Mark(start, new Site(strand, IsClosing: false).Packed));
            file._table.Add(sequence, new Mark(end, new Site(strand, IsClosing: true).Packed));
        });
        return file._table.Seal();
    }

    /// <summary>At each end of each intron in an annotation, its other end.</summary>
    public static PositionTable ReadJumps(string path, bool isFirstPass)
    {
        using var file = new SpliceFiles(path);
        file.ReadIntrons(isFirstPass, (sequence, start, end, _) =>
        {
            file._table.Add(sequence, new Mark(start, end));
            file._table.Add(sequence, new Mark(end, start));
        });
        return file._table.Seal();
    }

    /// <summary>The <see cref="Site"/>s in lines of sequence, offset, strand, D or A, and score.</summary>
    public static PositionTable ReadScores(string path)
    {
        using var file = new SpliceFiles(path);
        while (file.NextRow())
            file.ReadScore();
        return file._table.Seal();
    }

    public void Dispose() => _row.Dispose();

    private void ReadScore()
    {
        int position = Position(Field(1), "offset");
        GeneStrand strand = Strand(2);
        if (strand == GeneStrand.Either)
            throw _row.RowFault($"the strand is {Quote(Field(2))}, not + or -");
        if (Field(3) is not [(byte)'D' or (byte)'A'])
            throw _row.RowFault($"the site is {Quote(Field(3))}, not D or A");
        var site = new Site(strand, IsClosing: Field(3)[0] == 'A' == (strand == GeneStrand.Plus), Score(4));
        _table.Add(_row[0], new Mark(position, site.Packed));
    }

    private void ReadIntrons(bool isFirstPass, GeneModels.IntronSink add)
    {
        GeneModels? genes = null;
        // GFF3 may end with the sequences, as FASTA.
        while (NextRow() && !(genes is not null && _row[0] is [(byte)'>', ..]))
        {
            if (GeneModels.IsFeature(_row))
                ReadFeature(genes ??= isFirstPass ? throw _row.RowFault("a first pass is BED with scores; give genes to -j") : new());
            // A score of "." says that there is none, so it does not reach the least.
            else if (!isFirstPass || (Field(4) is not [(byte)'.'] && Score(4) >= LeastFirstPassScore))
                ReadBed(add);
        }
        genes?.ListIntrons(add);
    }

    // Unlike BED, GTF and GFF3 count from 1.
    private void ReadFeature(GeneModels genes)
    {
        if (!GeneModels.IsExon(_row))
            return;
        (int start, int end) = Interval(3);
        genes.Add(_row, start > 0 ? start - 1 : throw _row.RowFault("the start is 0, but GTF and GFF3 count from 1"), end, Strand(6));
    }

    // A line of twelve columns is a transcript, whose introns lie between its blocks. A shorter one is an intron.
    private void ReadBed(GeneModels.IntronSink add)
    {
        (int start, int end) = Interval(1);
        GeneStrand strand = Strand(5);
        if (start == end)
            return;
        if (_row.Count < Bed12)
        {
            add(_row[0], start, end, strand);
            return;
        }

        int blocks = Position(Field(9), "block count");
        List<int> sizes = Positions(Field(10), "block size"), offsets = Positions(Field(11), "block start");
        if (sizes.Count != blocks || offsets.Count != blocks)
            throw _row.RowFault($"{blocks} blocks have {sizes.Count} sizes and {offsets.Count} starts");
        for (int i = 0, reached = 0; i < blocks; reached = offsets[i] + sizes[i], i++)
        {
            if (offsets[i] < reached || (long)offsets[i] + sizes[i] > end - start)
                throw _row.RowFault($"block {i + 1} overlaps the one before it, or runs past the end");
            if (i > 0 && offsets[i] > reached)
                add(_row[0], start + reached, start + offsets[i], strand);
        }
    }

    // Moves to the next row that holds data.
    private bool NextRow()
    {
        while (_row.NextRow())
        {
            if (IsForBrowser(_row[0]))
                continue;
            if (_row.IsSplitAtSpaces && _row.Number(1) is null && !GeneModels.IsFeature(_row))
                _row.SplitAsCsv();
            if (!_row.IsHeading())
                return _row[0].IsEmpty ? throw _row.RowFault("the sequence has no name") : true;
        }
        return false;
    }

    private static bool IsForBrowser(ReadOnlySpan<byte> field)
    {
        ReadOnlySpan<byte> word = field.IndexOf((byte)' ') is >= 0 and int space ? field[..space] : field;
        return word.SequenceEqual("track"u8) || word.SequenceEqual("browser"u8);
    }

    private ReadOnlySpan<byte> Field(int column) =>
        column < _row.Count ? _row[column] : throw _row.RowFault($"column {column + 1} is missing");

    private (int Start, int End) Interval(int column)
    {
        int start = Position(Field(column), "start"), end = Position(Field(column + 1), "end");
        return end >= start ? (start, end) : throw _row.RowFault($"the end {end} is before the start {start}");
    }

    private GeneStrand Strand(int column) => _row[column] switch
    {
        [(byte)'+'] => GeneStrand.Plus,
        [(byte)'-'] => GeneStrand.Minus,
        [] or [(byte)'.' or (byte)'?'] => GeneStrand.Either,
        var other => throw _row.RowFault($"the strand is {Quote(other)}, not +, - or ."),
    };

    // R writes 100000 as 1e+05, and pandas as 100000.0. But 1.000 may be a thousand, and 1.23E+08 has lost its last digits.
    private int Position(ReadOnlySpan<byte> text, string name)
    {
        if (int.TryParse(text.EndsWith(".0"u8) ? text[..^2] : text, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
            return number;
        return text.IndexOf("e+"u8) > 0
            && int.TryParse(text, NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out number)
                ? number
                : throw _row.RowFault($"the {name} is {Quote(text)}, not a whole number from 0 to {int.MaxValue}");
    }

    private List<int> Positions(ReadOnlySpan<byte> text, string name)
    {
        List<int> numbers = [];
        text = text.TrimEnd((byte)',');
        foreach (Range item in text.Split((byte)','))
            numbers.Add(Position(text[item], name));
        return numbers;
    }

    private double Score(int column) => _row.Number(column) ?? throw _row.RowFault($"the score is {Quote(Field(column))}, not a number");

    private static string Quote(ReadOnlySpan<byte> text) => $"'{InputReport.Show(text)}'";
}
