using System.Collections.Concurrent;
using Blend.Cli.Map;
using Blend.Cli.Parsing;
using Blend.Files;
using Blend.Runs;

namespace Blend.Native;

/// <summary>The options of an index. They are words of the command line, so that a new option needs no change of the C interface.</summary>
internal sealed class IndexRequest
{
    private const int MostRemembered = 64;

    // The flags that bear on a read's hits or on the index. The others are about files of queries, records and the log.
    private static readonly FlagGroup<Settings>[] UsableGroups =
        [SeedingFlags.Group, MappingFlags.Group, AlignmentFlags.Group, PairFlags.Group, SpliceFlags.Group];

    private static readonly string[] UsableOthers = ["-x", "-t", "-d", "--idx-preload", "--secondary", "--eqx"];

    // The library is told by each query whether it is a pair, and returns no records.
    private static readonly string[] Unusable = ["--frag", "--write-junc"];

    // These have had their effect once the index is made, as have the flags of seeding.
    private static readonly string[] ForLoading = ["-x", "-t", "-d", "--idx-preload", "--circular"];

    // Some programs make an index for each read, and parsing its options would take longer than the rest.
    private static readonly ConcurrentDictionary<string, Settings> Remembered = [];

    private readonly string[] _words;
    private readonly Settings _settings;

    public IndexRequest(string[] words)
    {
        _words = words;
        _settings = Parse(words);
        Warnings = [.. _settings.Warnings];
    }

    public List<string> Warnings { get; }

    // The queries are yet unknown, and may be noisier than the targets. So no sparser seeds are tried.
    public MapOptions Options => _settings.Options with { Seeds = _settings.Seeds.Using(_settings.Seeds) };

    private LoadOptions Load =>
        new() { Threads = _settings.Job.Threads, PreloadsIndex = _settings.Job.PreloadsIndex, KeepsEverything = true, Warn = Warn };

    /// <summary>These options and then others, for the same index. Its warnings are only the new ones.</summary>
    public IndexRequest With(string[] words)
    {
        Require(words, flag => !SeedingFlags.Group.Flags.Contains(flag) && !flag.Spellings.Any(ForLoading.Contains),
            "cannot change once the index is made");
        var request = new IndexRequest([.. _words, .. words]);
        request.Warnings.RemoveAll(Warnings.Contains);
        return request;
    }

    public Mapper Open(string path)
    {
        if (_settings.Job.IndexPath is { } saved && InputFiles.AreSameFile(path, saved))
            throw new WrongArgumentException($"the saved index would overwrite {path}");
        return Finish(Mapper.OfFile(path, Options, Load));
    }

    public Mapper Build(IEnumerable<NamedSequence> targets) => Finish(Mapper.OfSequences(targets, Options, Load));

    private static Settings Parse(string[] words)
    {
        string key = string.Concat(words.Select(word => word + '\0'));
        if (Remembered.TryGetValue(key, out Settings? settings))
            return settings;
        Require(words, IsUsable, "is an option of the command line only");
        settings = AsCallersFault(() => MapCommand.Parse(["-c", .. words]));
        if (Remembered.Count >= MostRemembered)
            Remembered.Clear();
        // A file may change.
        if (settings.Job.OptionFiles.Count == 0)
            Remembered[key] = settings;
        return settings;
    }

    private static void Require(string[] words, Func<Flag<Settings>, bool> isAllowed, string complaint)
    {
        var (given, strays) = AsCallersFault(() => new FlagParser<Settings>(MapCommand.Groups).Parse(words));
        if (strays.Count > 0)
            throw new WrongArgumentException($"'{strays[0]}' is no option");
        if (given.FindIndex(use => !isAllowed(use.Flag)) is >= 0 and int refused)
            throw new WrongArgumentException($"{given[refused].Value.Flag} {complaint}");
    }

    private static T AsCallersFault<T>(Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (BlendException fault)
        {
            throw new WrongArgumentException(fault.Message);
        }
    }

    private static bool IsUsable(Flag<Settings> flag) => !flag.Spellings.Any(Unusable.Contains)
        && (flag.Spellings.Any(UsableOthers.Contains) || UsableGroups.Any(group => group.Flags.Contains(flag)));

    private Mapper Finish(Mapper mapper)
    {
        try
        {
            Warnings.AddRange((_settings.Job with { Options = Options }).SpliceWarnings(mapper.Targets));
            if (_settings.Job.IndexPath is { } path)
                mapper.Save(path);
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
