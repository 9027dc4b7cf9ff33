using Blend.Cli;
using Blend.Cli.Map;
using Blend.Runs;

namespace Blend.Tests.Install;

public class ManPageTests
{
    [Fact]
    public void Every_flag_preset_and_command_is_in_the_page()
    {
        string page = ManPage.Text().Replace(@"\-", "-", StringComparison.Ordinal);
        page.Should().ContainAll(MapCommand.Groups.SelectMany(group => group.Flags).SelectMany(flag => flag.Spellings)
            .Select(name => $@"\fB{name}\fR"));
        page.Should().ContainAll(Presets.All.Select(preset => $@"\fB{preset.Name}\fR"));
        page.Should().ContainAll(Application.Subcommands.Select(command => $".SS blend {command.Name}:")).And.Contain("--orient");
    }

    [Fact]
    public void Defaults_show_and_examples_survive_typesetting() => ManPage.Text().Should()
        .ContainAll(@"\(aq@RG\etID:x\etSM:y\(aq", @"\fB\-\-cs\fR[=\fIshort|long\fR]", @"[map\-ont]", @"blend \-x ava\-hifi")
        .And.NotContain("Usage: blend [options]");

    [Fact]
    public void The_flag_is_refused_beside_others()
    {
        using var bench = new Workbench();
        bench.Refusal("--man").Should().Be("blend: --man must be the only argument");
    }
}
