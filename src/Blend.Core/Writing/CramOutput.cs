using System.Runtime.ExceptionServices;
using System.Text;
using Blend.Files;
using Blend.Sequences;

namespace Blend.Writing;

/// <summary>Has samtools turn BAM into CRAM. That comes back through Blend, so that the file takes its name only when whole.</summary>
internal sealed class CramOutput : IDisposable
{
    public const string IndexEnding = ".crai";

    private readonly OutputSink _file;
    private readonly OutputSink? _index;
    private readonly Samtools _samtools;
    private readonly Thread _copier;
    private ExceptionDispatchInfo? _fault;

    public CramOutput(
        OutputSink file, SequenceCatalog targets, CramReference? reference, OutputOptions options, int threads, Action<string> warn)
    {
        _file = file;
        _index = options.Sorts ? file.OpenIndex(IndexEnding, warn) : null;
        string? fasta = reference?.PathFor(Enumerable.Range(0, targets.Count).Where(target => SamHeader.Declares(targets, target))
            .Select(target => (Encoding.UTF8.GetString(targets.Name(target)), (long)targets.Length(target))));
        if (fasta is null)
            warn("the target is no FASTA file that samtools faidx can index, so the CRAM holds every base itself, and is larger");
        _samtools = new Samtools($"cannot write {file.FilePath ?? "CRAM"}",
        [
            "view", "--no-PG", $"-@{threads - 1}", "-O", $"cram,level={options.CompressLevel}{(fasta is null ? ",no_ref=1" : "")}",
            .. fasta is null ? [] : new[] { "-T", fasta },
            .. _index is null ? [] : new[] { "--write-index", "-o", $"-##idx##{_index.DraftPath}" }, "-",
        ]);
        Bam = OutputSink.Open(_samtools.InputPath);
        Bam.WhenClosed = Wait;
        _copier = new Thread(Copy) { IsBackground = true };
        _copier.Start();
    }

    public OutputSink Bam { get; }

    public void Commit()
    {
        Wait();
        _file.Commit();
        _index?.Commit();
    }

    public void Dispose()
    {
        _samtools.Kill();
        _copier.Join();
        _samtools.Dispose();
        _index?.Dispose();
    }

    // Ends the BAM, and throws what has gone wrong.
    private void Wait()
    {
        _samtools.EndInput();
        _copier.Join();
        _fault?.Throw();
    }

    private void Copy()
    {
        try
        {
            _samtools.ReadAll(_file.Write);
        }
        catch (Exception fault)
        {
            _fault = ExceptionDispatchInfo.Capture(fault);
            // Otherwise the writer of the BAM would wait for ever.
            _samtools.Kill();
        }
    }
}
