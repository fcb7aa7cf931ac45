using System.CommandLine;
using Bfdn.Hosting.Http;
using Bfdn.Hosting.Watching;
using Bfdn.Viewer.Recordings;

namespace Bfdn.Cli.Options;

/// <summary>The options of `run` for watching and recording.</summary>
internal sealed class WatchOptions
{
    private readonly Option<bool> _watch = OptionFactory.Flag("--watch", "Show the mission on a web page, and print its address.");
    private readonly Option<int> _speed =
        OptionFactory.Whole(
            "--speed", "With --watch: rounds, or seconds of --floor, for each second; or 0 for full speed.", 0, PlaybackController.TopSpeed,
                10);
    private readonly Option<bool> _paused = OptionFactory.Flag("--paused", "With --watch: wait to be started from the page.");
    private readonly Option<string?> _record = RecordOption();
    private readonly HttpOptions _http = new();
    private Option[] _needWatch = [];

    public static Option<string?> RecordOption() => OptionFactory.File("--record", "Record the mission as it goes, for 'bfdn replay'.");

    public void AddTo(Command command)
    {
        command.Options.Add(_record);
        command.Options.Add(_watch);
        int first = command.Options.Count;
        command.Options.Add(_speed);
        command.Options.Add(_paused);
        _http.AddTo(command);
        _needWatch = [.. command.Options.Skip(first)];
    }

    public string? RecordPath(ParseResult parsed) => parsed.GetValue(_record);

    public RunWatch Open(ParseResult parsed, Terminal terminal, string source)
    {
        bool watch = parsed.GetValue(_watch);
        if (!watch && Array.Find(_needWatch, option => parsed.GetResult(option) is { Implicit: false }) is { } idle)
        {
            throw new InputException($"{idle.Name} needs --watch.");
        }

        HttpSettings? http = watch ? _http.Read(parsed) : null;
        var playback = new PlaybackController(parsed.GetValue(_speed), parsed.GetValue(_paused));

        // A recording gets passed around, and should not give away the folders of whoever made it.
        return new RunWatch(terminal.Error, Path.GetFileName(source), Recorder.Optional(RecordPath(parsed)), http, playback);
    }
}
