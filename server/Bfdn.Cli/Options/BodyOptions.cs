using System.CommandLine;
using System.Globalization;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;

namespace Bfdn.Cli.Options;

/// <summary>What carries the robots of a lock-step mission.</summary>
internal sealed class BodyOptions
{
    private readonly Option<string> _body = OptionFactory.OneOf(
        "--body", "A physical body has wheels that slip and sensors that err, and the firmware's motion code drives it.", "ideal",
        "physical");

    private readonly Option<double?> _noise = new("--noise")
    {
        Description = "Scales every error of a physical body. Default: 1, the reference robot.",
        HelpName = "LEVEL",
        CustomParser = given =>
        {
            string text = given.Tokens[0].Value;
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double level)
                || level is not (>= 0 and <= Noise.MaxLevel))
            {
                given.AddError($"--noise takes a level from 0 to {Noise.MaxLevel}, such as 1.5, not '{text}'.");
            }

            return level;
        },
    };

    public void AddTo(Command command)
    {
        command.Options.Add(_body);
        command.Options.Add(_noise);
    }

    public MissionSetup Apply(ParseResult parsed, MissionSetup setup)
    {
        if (parsed.GetValue(_body) == "ideal")
        {
            return parsed.GetValue(_noise) is null ? setup : throw new InputException("--noise needs --body physical.");
        }

        return setup.World.Grid is null
            ? throw new InputException("--body physical needs a maze of square cells, and this world is a graph.")
            : PhysicalBody.Fit(setup, parsed.GetValue(_noise) ?? 1);
    }
}
