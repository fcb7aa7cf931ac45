using System.Text;
using Spectre.Console;

namespace Bfdn.Cli;

/// <summary>The standard streams. Results go to <see cref="Out"/>; progress and errors go to <see cref="Error"/>.</summary>
internal sealed record Terminal(
    Func<Stream> OpenInput, TextWriter Out, TextWriter Error, bool OutIsScreen = false, bool ErrorIsScreen = false)
{
    public static Terminal OfProcess()
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return new(Console.OpenStandardInput, Console.Out, Console.Error, !Console.IsOutputRedirected, !Console.IsErrorRedirected);
    }

    /// <summary>Tables and colour on standard output; plain and unwrapped when that is piped.</summary>
    public IAnsiConsole RichOut() => Rich(Out, OutIsScreen);

    public IAnsiConsole RichError() => Rich(Error, ErrorIsScreen);

    private static IAnsiConsole Rich(TextWriter writer, bool screen)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = screen ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = screen ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Interactive = screen ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!screen || console.Profile.Width <= 0)
        {
            console.Profile.Width = 200;
        }

        return console;
    }
}
