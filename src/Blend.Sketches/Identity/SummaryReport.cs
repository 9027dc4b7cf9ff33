using System.Globalization;
using Blend.Files;

namespace Blend.Sketches.Identity;

/// <summary>
/// Compares each query file with each reference file, and writes a line for each pair. Every reference has an index of its own, so a
/// pair's figures do not depend on the other files. The references are loaded a group at a time, which bounds the memory, and the
/// queries are read once for each group.
/// </summary>
internal sealed class SummaryReport(SketchRun run, SkipOptions skipping, QueryFileMapper mapper, SummaryOptions options)
{
    private const string Header = "#query\treference\tidentity\taligned_fraction\taligned_bases\tquery_bases";

    private readonly List<string> _referenceNames = [];

    // By query file, and then by reference. Null for a pair that is skipped.
    private readonly List<PairTotals?>[] _pairs = [.. run.QueryPaths.Select(_ => new List<PairTotals?>())];
    private readonly long[] _queryBases = new long[run.QueryPaths.Count];

    public void Write(ReferenceFiles files, LineOutput output, LineOutput? matrix)
    {
        // A pipe can be read only once.
        long limit = run.QueryPaths.Any(InputFiles.IsStream) ? long.MaxValue : options.GroupIntervals;
        while (files.HasMore)
            CompareWithNextGroup(files, limit);
        WriteTable(output);
        if (matrix is not null)
            WriteMatrix(matrix);
    }

    private void CompareWithNextGroup(ReferenceFiles files, long limit)
    {
        List<MinmerReference> group = [];
        try
        {
            for (long intervals = 0; files.HasMore && intervals < limit; intervals += group[^1].Index.Owners.Total)
            {
                group.Add(new MinmerReference(keepsBases: true));
                files.AddNextTo(group[^1]);
                group[^1].Index.Seal(run.Threads);
                group[^1].Screen = new KmerScreen(group[^1].Index);
                _referenceNames.Add(group[^1].Name);
            }
            run.Log($"indexed reference files {_referenceNames.Count - group.Count + 1} to {_referenceNames.Count}");
            for (int query = 0; query < _pairs.Length; query++)
                Compare(query, group);
        }
        finally
        {
            group.ForEach(reference => reference.Dispose());
        }
    }

    private void Compare(int query, List<MinmerReference> group)
    {
        List<(MinmerReference, MappingSink)> wanted = [];
        foreach (MinmerReference reference in group)
        {
            PairTotals? totals = skipping.SkipsFiles(query, run.QueryPaths[query], _pairs[query].Count, reference.Name) ? null : new();
            _pairs[query].Add(totals);
            if (totals is not null)
                wanted.Add((reference, (_, _, mapping) => totals.Add(mapping)));
        }
        if (wanted.Count > 0)
            _queryBases[query] = mapper.Map(query, wanted);
    }

    private void WriteTable(LineOutput output)
    {
        output.Text.Append(Header);
        output.EndLine();
        for (int query = 0; query < _pairs.Length; query++)
        {
            long bases = _queryBases[query];
            foreach ((PairTotals? totals, string reference) in _pairs[query].Zip(_referenceNames))
            {
                if (totals is null)
                    continue;
                output.Text.Append(run.QueryPaths[query]).Append('\t').Append(reference).Append('\t').Append(Identity(totals, bases))
                    .Append('\t').AppendFixed4(totals.FractionOf(bases)).Append('\t').Append(totals.AlignedOf(bases))
                    .Append('\t').Append(bases);
                output.EndLine();
            }
        }
    }

    private void WriteMatrix(LineOutput matrix)
    {
        matrix.Text.Append("query");
        foreach (string reference in _referenceNames)
            matrix.Text.Append('\t').Append(reference);
        matrix.EndLine();
        for (int query = 0; query < _pairs.Length; query++)
        {
            matrix.Text.Append(run.QueryPaths[query]);
            foreach (PairTotals? totals in _pairs[query])
                matrix.Text.Append('\t').Append(totals is null ? "" : Identity(totals, _queryBases[query]));
            matrix.EndLine();
        }
    }

    private string Identity(PairTotals totals, long bases) => totals.Covered > 0 && totals.FractionOf(bases) >= options.LeastFraction
        ? (totals.Matches / totals.Covered).ToString("F5", CultureInfo.InvariantCulture)
        : "NA";

    /// <summary>The sums over one pair's mappings. Where several cover a query base, it counts for the best.</summary>
    private sealed class PairTotals
    {
        public double Covered { get; private set; }

        public double Matches { get; private set; }

        public void Add(Homology mapping)
        {
            Covered += mapping.OwnShare * mapping.Covered;
            Matches += mapping.OwnShare * mapping.Matches;
        }

        public long AlignedOf(long bases) => Math.Min(bases, (long)Math.Round(Covered));

        public double FractionOf(long bases) => (double)AlignedOf(bases) / Math.Max(1, bases);
    }
}
