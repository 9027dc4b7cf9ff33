using Blend.Cli;

namespace Blend.Tests.Cli;

/// <summary>Every long option of 0.1.0, by the shortest abbreviation that that release took.</summary>
public class ReleasedOptionTests
{
    [Theory]
    [InlineData("",
        "--M --all --alt --alt- --b --cap-k --cap-s --chain-g --chain-s --co --cs --ds --du --end-b --end-s --eq --fi "
        + "--fo --fr --ha --hea --help --help- --id --im --jum --junc-be --junc-bo --junc-p --l --man --mask-len --mask-lev "
        + "--max-chain-i --max-chain-s --max-cl --max-i --max-q --mb --min-ch --min-co --min-dp-l --min-dp-s --min-o --ne "
        + "--no-e --no-h --no-k --no-l --no-p --no-s --paf --pai --pas --print-a --print-c --print-q --print-s --q- --qs "
        + "--re --rmq --rmq- --sam --sam- --sc --secondary --secondary- --see --sh --splice --splice- --split --spsc "
        + "--spsc- --spsc0 --sr --sta --str --v --w")]
    [InlineData("ani",
        "--b --c --f --he --hgFilterA --hgFilterC --k --m --noH --noM --nu --o --pe --pi --q --r --se --sh --sk --su --t")]
    [InlineData("ends", "--e --h --l --ma --min-a --min-s --o --s --th --tr")]
    [InlineData("plot", "--c --h --min-l --min-m --o --se --si --ta --ti")]
    [InlineData("signal map", "--ca --ch --co --fin --fix --h --max-a --max-c --mi --n")]
    [InlineData("signal overlap", "--fin --fix --h --m --n --p")]
    [InlineData("signal abundance", "--ca --ch --co --e --fin --fix --h --i --max-a --max-c --mi --n --o --to --tr --u")]
    public void An_abbreviation_that_was_released_is_still_understood(string command, string abbreviations)
    {
        foreach (string abbreviation in abbreviations.Split(' '))
        {
            using StringWriter console = new(), errors = new();
            Application.Run([.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries), abbreviation], console, errors);
            errors.ToString().Should().NotContainAny("unknown option", "could be any of");
        }
    }
}
