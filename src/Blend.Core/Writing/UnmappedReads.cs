using Blend.Files;
using Blend.Platform;
using Blend.Reading;
using Blend.Sam;
using Blend.Sequences;

namespace Blend.Writing;

/// <summary>The single reads and whole pairs of one batch that have no hit.</summary>
internal sealed class UnmappedBatch
{
    /// <summary>Where each starts in the batch.</summary>
    public List<(int Record, bool IsPair)> Fragments { get; } = [];

    public bool CameAsFasta { get; set; }

    public OutputBatch[] Outputs { get; } = [new(), new()];
}

/// <summary>Writes the reads without a hit, as FASTA or FASTQ by their file's name, and otherwise as they came.</summary>
internal sealed class UnmappedReads(int compressLevel) : IDisposable
{
    // Phred 1, as samtools fastq writes it.
    private const byte MissingQuality = (byte)'"';

    private readonly List<(RecordOutput Output, string? Ending)> _files = [];

    /// <summary>Opens the one file for all reads. A second call opens one for the second mates.</summary>
    public void Open(string path) =>
        _files.Add((new RecordOutput(path, new OutputOptions { CompressLevel = compressLevel }), ReadFiles.FormatEnding(path)));

    /// <summary>Returns what one worker calls on each batch, before <see cref="Write"/>.</summary>
    public Action<SequenceBatch, UnmappedBatch> NewEncoder()
    {
        Action<OutputBatch>[] encoders = [.. _files.Select(file => file.Output.NewEncoder())];
        return (reads, unmapped) =>
        {
            Array.ForEach(unmapped.Outputs, output => output.Text.Clear());
            foreach ((int record, bool isPair) in unmapped.Fragments)
            {
                Format(reads[record], unmapped, 0);
                if (isPair)
                    Format(reads[record + 1], unmapped, _files.Count - 1);
                else if (_files.Count > 1)
                    throw new BlendException($"--unmapped2: {InputReport.Show(reads.NameOf(record))} has no mate; give --unmapped alone");
            }
            unmapped.Fragments.Clear();
            for (int file = 0; file < _files.Count; file++)
                encoders[file](unmapped.Outputs[file]);
        };
    }

    public void Write(UnmappedBatch unmapped)
    {
        for (int file = 0; file < _files.Count; file++)
            _files[file].Output.Write(unmapped.Outputs[file]);
    }

    public void Commit() => _files.ForEach(file => file.Output.Commit());

    public void Dispose() => _files.ForEach(file => file.Output.Dispose());

    private void Format(in SequenceRecord read, UnmappedBatch unmapped, int file)
    {
        bool isFasta = _files[file].Ending is { } ending ? ending is not (".fq" or ".fastq") : unmapped.CameAsFasta;
        TextBuffer text = unmapped.Outputs[file].Text.Append(isFasta ? '>' : '@').Append(read.Name);
        if (read.Comment is [BamTags.Mark, .. var tags])
            BamTags.Format(tags, text);
        else if (!read.Comment.IsEmpty)
            text.Append(' ').Append(read.Comment);
        text.Append('\n').Append(read.Bases).Append('\n');
        if (isFasta)
            return;
        text.Append("+\n"u8).Append(read.Qualities).Extend(read.Bases.Length - read.Qualities.Length).Fill(MissingQuality);
        text.Append('\n');
    }
}
