using System.Globalization;
using Blend.Reading;

namespace Blend.Splicing;

/// <summary>
/// Reads introns from BED, GTF or GFF3, and splice scores from five-column text. These are hints, gathered from many programs, so an
/// odd row gives what it can and is counted. Only a file without a usable row is refused.
/// </summary>
internal sealed class SpliceFiles : IDisposable
{
    // A first pass scores an intron up to 3 for each of its signals.
    private const int LeastFirstPassScore = 5;

    // A file that starts with so many useless rows is something else, such as the reads.
    private const int MostUselessRows = 10_000;

    private const int Bed12 = 12;

    private readonly TableReader _row;
    private readonly PositionTable _table;
    private GeneModels? _genes;
    private long _rows, _oddRows, _skippedRows;
    private BlendException? _firstOddity;

    // What is odd about the present row.
    private BlendException? _doubt;

    private SpliceFiles(string path)
    {
        _row = new TableReader(path, "a table of splice sites") { GoesOnAfterFault = true };
        _table = new PositionTable(_row.DisplayName);
    }

    /// <summary>Both <see cref="Site"/>s of each intron in an annotation.</summary>
    public static PositionTable ReadSites(string path, SpliceFileNotes? notes = null)
    {
        using var file = new SpliceFiles(path);
        file.ReadIntrons(isFirstPass: false, (sequence, start, end, strand) =>
        {
            file._table.Add(sequence, new Mark(start, new Site(strand, IsClosing: false).Packed));
            file._table.Add(sequence, new Mark(end, new Site(strand, IsClosing: true).Packed));
        });
        return file.Seal(notes);
    }

    /// <summary>At each end of each intron in an annotation, its other end.</summary>
    public static PositionTable ReadJumps(string path, bool isFirstPass, SpliceFileNotes? notes = null)
    {
        using var file = new SpliceFiles(path);
        file.ReadIntrons(isFirstPass, (sequence, start, end, _) =>
        {
            file._table.Add(sequence, new Mark(start, end));
            file._table.Add(sequence, new Mark(end, start));
        });
        return file.Seal(notes);
    }

    /// <summary>The <see cref="Site"/>s in lines of sequence, offset, strand, D or A, and score.</summary>
    public static PositionTable ReadScores(string path, SpliceFileNotes? notes = null)
    {
        using var file = new SpliceFiles(path);
        file.ReadRows(file.ReadScore);
        return file.Seal(notes);
    }

    public void Dispose() => _row.Dispose();

    private PositionTable Seal(SpliceFileNotes? notes)
    {
        if (_firstOddity is not null && _skippedRows == _rows)
            throw _firstOddity;
        string counts = $"odd rows: {_oddRows} of {_rows}, of which {_skippedRows} left out";
        notes?.Files.Add((_table, _firstOddity is null ? null : $"{_firstOddity.Message} ({counts})"));
        return _table.Seal();
    }

    private void ReadRows(Action read)
    {
        // GFF3 may end with the sequences, as FASTA.
        while ((_rows < MostUselessRows || _skippedRows < _rows) && NextRow() && !(_genes is not null && _row[0] is [(byte)'>', ..]))
        {
            _doubt = null;
            try
            {
                if (_row[0].IsEmpty)
                    throw _row.RowFault("the sequence has no name");
                read();
            }
            catch (BlendException fault)
            {
                _doubt = fault;
                _skippedRows++;
            }
            _rows++;
            _oddRows += _doubt is null ? 0 : 1;
            _firstOddity ??= _doubt;
        }
    }

    private void ReadScore()
    {
        int position = Position(1, "offset");
        GeneStrand strand = Strand(2);
        if (strand == GeneStrand.Either)
            throw Wrong(2, "strand", "+ or -");
        if (Field(3) is not [(byte)'D' or (byte)'A'])
            throw Wrong(3, "site", "D or A");
        var site = new Site(strand, IsClosing: Field(3)[0] == 'A' == (strand == GeneStrand.Plus), Score(4));
        _table.Add(_row[0], new Mark(position, site.Packed));
    }

    private void ReadIntrons(bool isFirstPass, GeneModels.IntronSink add)
    {
        ReadRows(() =>
        {
            if (IsFeature())
                ReadFeature(_genes ??= isFirstPass ? throw _row.RowFault("a first pass is BED with scores; give genes to -j") : new());
            // A score of "." says that there is none, so it does not reach the least.
            else if (!isFirstPass || (Field(4) is not [(byte)'.'] && Score(4) >= LeastFirstPassScore))
                ReadBed(add);
        });
        _genes?.ListIntrons(add);
    }

    // A feature whose positions are damaged is still told from BED, which has numbers in place of a source and a type.
    private bool IsFeature() => GeneModels.IsFeature(_row) || GeneModels.IsExon(_row)
        || (_row.Number(1) is null && _row.Number(2) is null && (_genes is not null || _row.Number(3) is not null));

    // Unlike BED, GTF and GFF3 count from 1.
    private void ReadFeature(GeneModels genes)
    {
        (int start, int end) = Interval(3);
        if (GeneModels.IsExon(_row))
            genes.Add(_row, start > 0 ? start - 1 : throw _row.RowFault("the start is 0, but GTF and GFF3 count from 1"), end, Strand(6));
    }

    // A line with blocks is a transcript, whose introns lie between them. Any other is an intron.
    private void ReadBed(GeneModels.IntronSink add)
    {
        (int start, int end) = Interval(1);
        GeneStrand strand = Strand(5);
        if (start == end)
            return;
        if (!HasBlocks())
        {
            add(_row[0], start, end, strand);
            return;
        }

        List<(int Offset, int Size)> blocks = Blocks();
        long reached = blocks[0].Offset;
        foreach ((int offset, int size) in blocks)
        {
            if (offset < reached || (long)offset + size > end - start)
                _doubt ??= _row.RowFault("its blocks overlap, or run past the end");
            if (offset > reached && offset < end - start)
                add(_row[0], start + (int)reached, start + offset, strand);
            reached = Math.Max(reached, (long)offset + size);
        }
    }

    // Some programs add columns of their own to BED6. The lists of several blocks have commas, and a lone block starts at 0.
    private bool HasBlocks()
    {
        if (_row.Count < Bed12)
            return false;
        if (_row.Number(9) is { } count && (_row[11].Contains((byte)',') || (count == 1 && _row.Number(11) == 0)))
            return true;
        _doubt ??= _row.RowFault("columns 10 to 12 are not blocks, so it is taken for one intron");
        return false;
    }

    // In order of their starts, which some programs list along the transcript.
    private List<(int Offset, int Size)> Blocks()
    {
        List<int> sizes = Positions(10, "block size"), offsets = Positions(11, "block start");
        if (sizes.Count != offsets.Count)
            throw _row.RowFault($"the blocks have {sizes.Count} sizes and {offsets.Count} starts");
        if (sizes.Count != _row.Number(9))
            _doubt ??= Wrong(9, "block count", $"{sizes.Count}");
        List<(int Offset, int Size)> blocks = [.. offsets.Zip(sizes)];
        blocks.Sort();
        if (!blocks.Select(block => block.Offset).SequenceEqual(offsets))
            _doubt ??= _row.RowFault("its blocks are out of order");
        return blocks;
    }

    // Moves to the next row that holds data.
    private bool NextRow()
    {
        while (_row.NextRow())
        {
            if (IsForBrowser(_row[0]))
                continue;
            if (_row.IsSplitAtSpaces && _row.Number(1) is null && !GeneModels.IsFeature(_row) && !GeneModels.IsExon(_row))
                _row.SplitAsCsv();
            if (!_row.IsHeading() || GeneModels.IsExon(_row))
                return true;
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
        int start = Position(column, "start"), end = Position(column + 1, "end");
        return end >= start ? (start, end) : throw _row.RowFault($"the end {end} is before the start {start}");
    }

    // R writes an unknown strand as * or NA, and other programs as 0. The intron is still there.
    private GeneStrand Strand(int column)
    {
        if (_row[column] is not ([] or [(byte)'+' or (byte)'-' or (byte)'.' or (byte)'?']))
            _doubt ??= Wrong(column, "strand", "+, - or .");
        return _row[column] switch { [(byte)'+'] => GeneStrand.Plus, [(byte)'-'] => GeneStrand.Minus, _ => GeneStrand.Either };
    }

    private int Position(int column, string name) =>
        WholeNumber(Field(column)) ?? throw Wrong(column, name, $"a whole number from 0 to {int.MaxValue}, with all its digits");

    private List<int> Positions(int column, string name)
    {
        List<int> numbers = [];
        ReadOnlySpan<byte> text = _row[column].TrimEnd((byte)',');
        foreach (Range item in text.Split((byte)','))
            numbers.Add(WholeNumber(text[item].Trim((byte)' ')) ?? throw Wrong(column, name, "a list of whole numbers"));
        return numbers;
    }

    // R writes 100000 as 1e+05, and pandas as 100000.0. But 1.000 may be a thousand. A spreadsheet rounds, and writes an E:
    // 1.202E+03 has all four digits, while 1.23E+08 has lost six.
    private static int? WholeNumber(ReadOnlySpan<byte> text)
    {
        if (int.TryParse(text.EndsWith(".0"u8) ? text[..^2] : text, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
            return number;
        if (!int.TryParse(text, NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out number))
            return null;
        int digits = text.IndexOf((byte)'E') - text.Count((byte)'.');
        return text.Contains((byte)'e') || (digits > 0 && number < Math.Pow(10, digits)) ? number : null;
    }

    private double Score(int column) => _row.Number(column) ?? throw Wrong(column, "score", "a number");

    private BlendException Wrong(int column, string name, string expected) =>
        _row.RowFault($"the {name} in column {column + 1} is '{InputReport.Show(Field(column))}', not {expected}");
}
