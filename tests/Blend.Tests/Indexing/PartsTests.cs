using System.Globalization;
using System.Text.RegularExpressions;
using Blend.Pipeline;

namespace Blend.Tests.Indexing;

/// <summary>Memory limits, shards, and overlaps between files: all must give the records of one plain run.</summary>
public sealed class PartsTests : SampleBench
{
    [Theory]
    [InlineData("-I 20k", 3)]
    [InlineData("-I 1", 64)]
    public void MappingUnderALimitChangesNothing(string limit, int parts)
    {
        Output($"-a {limit}", Target, Queries).Should().Be(Output("-a", Target, Queries));
        Bench.Run(limit, Target, Queries).Errors.Should().Contain($"in {parts} parts");
    }

    [Theory]
    [InlineData("-x ava-ont -w 4 --paf-no-hit")]
    [InlineData("-x ava-ont -w 4 -f 4")]
    public void OverlapUnderALimitChangesNothing(string flags)
    {
        Outcome limited = Bench.Run($"{flags} -I 40k", Queries, Queries);
        limited.Output.Should().Be(Output(flags, Queries, Queries));
        int.Parse(Regex.Match(limited.Errors, @"in (\d+) parts").Groups[1].Value, CultureInfo.InvariantCulture).Should().BeGreaterThan(3);
    }

    [Fact]
    public void OverlapWithAlignmentUnderALimitChangesNothing()
    {
        string few = Bench.Fasta("few.fa", Reads[..20]);
        Output("-cx ava-ont -I 9k", few, few).Should().Be(Output("-cx ava-ont", few, few));
    }

    [Fact]
    public void TemporaryFilesGoWhereTheyAreToldAndDoNotStay()
    {
        string folder = Bench.PathOf("scratch"), prefix = Path.Join(folder, "run");
        Bench.Refusal("-I 1k", "--split-prefix", prefix, Target, Queries).Should().ContainAll(prefix, "no such file or directory");
        Bench.Run("-I 1G", "--split-prefix", prefix, Target, Queries);
        Directory.CreateDirectory(folder);
        Bench.Run("-I 1k", "--split-prefix", prefix, Target, Queries);
        Bench.Refusal("-I 1k", "--split-prefix", prefix, Target, Bench.Write("cut.fq", "@r\nACGT\n+\nI"));
        Directory.GetFileSystemEntries(folder).Should().BeEmpty();
    }

    [Theory]
    [InlineData(3, "")]
    [InlineData(2, "-I 30k")]
    public void OverlapShardsJoinToTheWholeOutput(int count, string flags)
    {
        string[] shards =
            [.. Enumerable.Range(1, count).Select(i => Output($"-x ava-ont --paf-no-hit {flags} --shard {i}/{count}", Queries, Queries))];
        string.Concat(shards).Should().Be(Output("-x ava-ont --paf-no-hit", Queries, Queries));
    }

    [Theory]
    [InlineData("sequences")]
    [InlineData("index")]
    public void SeparateFilesAreShardedAndLimitedToo(string form)
    {
        string target = Bench.Fasta("t.fa", Reads[..40]), second = Bench.Fasta("q.fa", Reads[20..].Reverse());
        string first = Bench.Fasta("long.fa", Reads[3], ("long", Genome), Reads[1]);
        string expected = Output("-x ava-ont --paf-no-hit", target, first, second);
        target = form == "index" ? Save("-x ava-ont", target: target) : target;

        Outcome limited = Bench.Run("-x ava-ont --paf-no-hit -I 30k", target, first, second);
        limited.Output.Should().Be(expected);
        limited.Errors.Should().Contain("overlapped 3 reads in");
        Enumerable.Range(1, 2).SelectMany(i => Lines(Output($"-x ava-ont --paf-no-hit --shard {i}/2", target, first, second))).Order()
            .Should().Equal(Lines(expected).Order());

        static string[] Lines(string text) => text.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    [Fact]
    public void MoreShardsThanReadsLoseNothing()
    {
        string few = Bench.Fasta("few.fa", ("none", ""), ("a", Genome[..3000]), ("b", Genome[1000..4000]), ("last", ""));
        string.Concat(Enumerable.Range(1, 7).Select(i => Bench.Run($"-x ava-ont --paf-no-hit --shard {i}/7", few, few).Output))
            .Should().Be(Output("-x ava-ont --paf-no-hit", few, few));
    }

    [Theory]
    [InlineData("0/2")]
    [InlineData("3/2")]
    [InlineData("2")]
    [InlineData("1/2/3")]
    [InlineData("-1/2")]
    [InlineData("1/99999999999")]
    public void ABadShardIsRefused(string text) => Bench.Refusal($"--shard={text}", Target, Queries).Should().ContainAll(text, "i/N");

    [Fact]
    public void EachItemHasOneShard() => Enumerable.Range(0, 20)
        .Select(item => Enumerable.Range(1, 3).Count(i => Shard.Parse($"{i}/3")!.Owns(item + (1L << 32) - 10))).Should()
        .AllBeEquivalentTo(1);

    [Theory]
    [InlineData("-x ava-ont", 1000)]
    [InlineData("-x ava-hifi", 1000)]
    [InlineData("-x ava-pb -f 5", 1000)]
    [InlineData("-x ava-ont", 3)]
    public void OneFileGivenTwiceEqualsTwoCopiesOfIt(string flags, int names)
    {
        (string, string)[] reads =
            [.. Reads.Concat(Reads[..4]).Concat(Reads[..2]).Select((read, i) => ($"r{i % Reads.Length % names}", read.Bases))];
        (string first, string second) = (Bench.Fasta("a.fa", reads), Bench.Fasta("b.fa", reads));
        string expected = Output(flags, first, first);
        Output(flags, first, second).Should().Be(expected);
        Output($"{flags} -I 50k", first, second).Should().Be(expected);
    }

    [Theory]
    [InlineData("a", "z")]
    [InlineData("z", "a")]
    [InlineData("same", "same")]
    public void DifferentFilesLoseNoPairWhateverTheNames(string targetPrefix, string queryPrefix)
    {
        string[] expected = Places("t", "q");
        expected.Length.Should().BeGreaterThan(40);
        Places(targetPrefix, queryPrefix).Should().Equal(expected);

        // Reads of one length, so that only their bases tell namesakes apart.
        string[] Places(string target, string query) => Array.ConvertAll(
            Bench.Run("-x ava-ont", Tiles("t.fa", target, 0), Tiles("q.fa", query, 500)).Rows,
            row => string.Join(' ', [.. row.Fields[1..5], .. row.Fields[6..]]));

        string Tiles(string file, string prefix, int offset) =>
            Bench.Fasta(file, Enumerable.Range(0, 15).Select(i => ($"{prefix}{i}", Genome.Substring(offset + (1000 * i), 3000))));
    }

    [Fact]
    public void OverlapHeedsTheStrandAndTheLongestQuery()
    {
        Bench.Run("-x ava-ont --for-only", Queries, Queries).Rows.Select(row => row[4]).Distinct().Should().Equal("+");
        Bench.Run("-x ava-ont --rev-only", Queries, Queries).Rows.Select(row => row[4]).Distinct().Should().Equal("-");
        Bench.Run("-x ava-ont --max-qlen 2500", Queries, Queries).Rows.Select(row => row.ToString()).Should().NotBeEmpty()
            .And.Equal(Bench.Run("-x ava-ont", Queries, Queries).Rows.Where(row => row.Number(1) <= 2500).Select(row => row.ToString()));
    }

    [Fact]
    public void FilesThatShareSomeReadsReportEachPairOnce()
    {
        (string targets, string queries) = (Bench.Fasta("t.fa", Reads[..40]), Bench.Fasta("q.fa", Reads[20..].Reverse()));
        string renamed = Bench.Fasta("renamed.fa", Reads[20..].Select(read => (read.Name.ToUpperInvariant(), read.Bases)));
        string[] pairs = [.. Pairs(queries)];
        pairs.Should().OnlyHaveUniqueItems();
        // A weak pair may pass the least score one way round only.
        Pairs(renamed).Should().Contain(pairs);
        pairs.Should().Contain(Pairs(renamed, leastMatches: 300));

        IEnumerable<string> Pairs(string query, int leastMatches = 0) => Bench.Run("-x ava-ont", targets, query).Rows
            .Where(row => row.Number(9) >= leastMatches && !row[0].Equals(row[5], StringComparison.OrdinalIgnoreCase))
            .Select(row => string.Join(' ', new[] { row[0].ToLowerInvariant(), row[5] }.Order(StringComparer.Ordinal)));
    }
}
