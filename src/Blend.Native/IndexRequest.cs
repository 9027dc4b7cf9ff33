using Blend.Cli.Map;
using Blend.Cli.Parsing;
using Blend.Files;
using Blend.Indexing.Loading;
using Blend.Runs;

namespace Blend.Native;

/// <summary>The options of an index. They are words of the command line, so that a new option needs no change of the C interface.</summary>
internal sealed class IndexRequest
{
    // The flags that bear on a read's hits or on the index. The others are about files of queries, records and the log.
    private static readonly FlagGroup<Settings>[] UsableGroups =
        [SeedingFlags.Group, MappingFlags.Group, AlignmentFlags.Group, PairFlags.Group, SpliceFlags.Group];

    private static readonly string[] UsableOthers = ["-x", "-t", "-d", "--idx-preload", "--secondary", "--eqx"];

    // The library is told by each query whether it is a pair, and returns no records.
    private static readonly string[] Unusable = ["--frag", "--write-junc"];

    private readonly Settings _settings;

    public IndexRequest(string[] words)
    {
        try
        {
            var (given, strays) = new FlagParser<Settings>(MapCommand.Groups).Parse(words);
            if (strays.Count > 0)
                throw new WrongArgumentException($"'{strays[0]}' is no option");
            if (given.FindIndex(use => !IsUsable(use.Flag)) is >= 0 and int unusable)
                throw new WrongArgumentException($"{given[unusable].Value.Flag} is an option of the command line only");
            _settings = MapCommand.Parse(["-c", .. words]);
        }
        catch (BlendException fault)
        {
            throw new WrongArgumentException(fault.Message);
        }
        if (_settings.Options.RecognisesQueries)
            throw new WrongArgumentException("the ava- presets, -D, -X and --dual=no compare whole files, and need the command line");
    }

    public List<string> Warnings => _settings.Warnings;

    public Mapper Open(string path)
    {
        if (_settings.Job.IndexPath is { } saved && InputFiles.AreSameFile(path, saved))
            throw new WrongArgumentException($"the saved index would overwrite {path}");
        using var file = new TargetFile(path);
        return Load(file);
    }

    public Mapper Build(IEnumerable<NamedSequence> targets)
    {
        using var feed = new SequenceFeed(targets);
        using TargetFile file = feed.AsTargets();
        return Load(file);
    }

    private static bool IsUsable(Flag<Settings> flag) => !flag.Spellings.Any(Unusable.Contains)
        && (flag.Spellings.Any(UsableOthers.Contains) || UsableGroups.Any(group => group.Flags.Contains(flag)));

    private Mapper Load(TargetFile file)
    {
        MapJob job = _settings.Job;
        var mapper = new Mapper(file, _settings.Options, new LoadOptions
        {
            Threads = job.Threads,
            PreloadsIndex = job.PreloadsIndex,
            KeepsEverything = job.IndexPath is not null,
            Warn = Warn,
        });
        try
        {
            if (job.IndexPath is not null)
                mapper.Save(job.IndexPath);
            return mapper;
        }
        catch
        {
            mapper.Dispose();
            throw;
        }
    }

    // Any of the threads that read the reference may call it.
    private void Warn(string warning)
    {
        lock (Warnings)
            Warnings.Add(warning);
    }
}
