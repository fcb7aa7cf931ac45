using System.CommandLine;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace Bfdn.Cli.Options;

/// <summary>The log of a command that runs in real time. It goes to the process's standard error.</summary>
internal sealed class LogOptions
{
    private const string Time = "yyyy-MM-ddTHH:mm:ss.fffZ";

    private readonly Option<string> _log =
        OptionFactory.OneOf("--log", "The log on standard error: lines of text, JSON Lines, or nothing.", "text", "json", "none");

    public void AddTo(Command command) => command.Options.Add(_log);

    public ILoggerFactory Open(ParseResult parsed) => LoggerFactory.Create(logging =>
    {
        string format = parsed.GetRequiredValue(_log);
        if (format == "none")
        {
            return;
        }

        // Below warnings ASP.NET Core logs each URL, and a URL can hold the token.
        logging.AddFilter("Microsoft", LogLevel.Warning);
        if (format == "json")
        {
            logging.AddJsonConsole(json =>
            {
                json.TimestampFormat = Time;
                json.UseUtcTimestamp = true;
            });
        }
        else
        {
            logging.AddSimpleConsole(text =>
            {
                text.TimestampFormat = Time + " ";
                text.UseUtcTimestamp = true;
                text.SingleLine = true;
                text.ColorBehavior = LoggerColorBehavior.Disabled;
            });
        }

        // A reader that has stopped must not stop the planner.
        logging.AddConsole(console =>
        {
            console.LogToStandardErrorThreshold = LogLevel.Trace;
            console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
        });
    });
}
