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

    private readonly Option<int?> _controlMs = new("--control-ms")
    {
        Description = "The usual time between a physical body's control steps. Late steps come on top. "
            + $"Default: {PhysicalBody.DefaultControlMs}, the estimate for an ESP32.",
        HelpName = "MS",
        CustomParser = given =>
        {
            string text = given.Tokens[0].Value;
            if (!int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int ms)
                || ms is < PhysicalBody.LeastControlMs or > PhysicalBody.MostControlMs)
            {
                given.AddError(
                    $"--control-ms takes a whole number from {PhysicalBody.LeastControlMs} to {PhysicalBody.MostControlMs}, not '{text}'.");
            }

            return ms;
        },
    };

    public void AddTo(Command command)
    {
        command.Options.Add(_body);
        command.Options.Add(_noise);
        command.Options.Add(_controlMs);
    }

    public MissionSetup Apply(ParseResult parsed, MissionSetup setup)
    {
        if (parsed.GetValue(_body) == "ideal")
        {
            if (parsed.GetValue(_controlMs) is not null)
            {
                throw new InputException("--control-ms needs --body physical.");
            }

            return parsed.GetValue(_noise) is null ? setup : throw new InputException("--noise needs --body physical.");
        }

        return setup.World.Grid is null
            ? throw new InputException("--body physical needs a maze of square cells, and this world is a graph.")
            : PhysicalBody.Fit(setup, parsed.GetValue(_noise) ?? 1, parsed.GetValue(_controlMs) ?? PhysicalBody.DefaultControlMs);
    }
}
