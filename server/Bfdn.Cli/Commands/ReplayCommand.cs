using System.CommandLine;
using Bfdn.Cli.Options;
using Bfdn.Cli.Reports;
using Bfdn.Hosting.Watching;
using Bfdn.Viewer.Page;
using Bfdn.Viewer.Pictures;
using Bfdn.Viewer.Recordings;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Cli.Commands;

/// <summary>bfdn replay: a recording or a journal as a page, as pictures, and as a table of its black boxes.</summary>
internal sealed class ReplayCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string> _record = new("RECORD")
    {
        Description = "A file made with --record, or - to read one from standard input; or a journal made with --state.",
    };

    private readonly Option<string?> _html = OptionFactory.File("--html", "Write one self-contained page with a timeline.");
    private readonly Option<string?> _svg = OptionFactory.File("--svg", "Write the last map as SVG.");
    private readonly Option<string?> _animation = OptionFactory.File("--animation", "Write a small mission as an animated SVG.");
    private readonly Option<string?> _blackBox = OptionFactory.File("--black-box", "Write each control step of each incident as CSV.");

    public ReplayCommand(Terminal terminal)
        : base("replay", "Turn a recording or a journal into a page, a picture or a table.\n"
            + "Example: bfdn replay mission.jsonl --html mission.html")
    {
        _terminal = terminal;
        Arguments.Add(_record);
        Options.Add(_html);
        Options.Add(_svg);
        Options.Add(_animation);
        Options.Add(_blackBox);
        SetAction((parsed, cancel) => Task.Run(() => Run(parsed, cancel), cancel));
    }

    private int Run(ParseResult parsed, CancellationToken cancel)
    {
        string path = parsed.GetRequiredValue(_record);
        string? html = parsed.GetValue(_html);
        string? svg = parsed.GetValue(_svg);
        string? animated = parsed.GetValue(_animation);
        string? csv = parsed.GetValue(_blackBox);
        if ((html ?? svg ?? animated ?? csv) is null)
        {
            throw new InputException("say what to make of the recording: --html FILE, --svg FILE, --animation FILE or --black-box FILE.");
        }

        OutputFile.RefuseOverlap(path, html, svg, animated, csv);
        using Stream input = Open(path);
        using OutputFile? htmlFile = OutputFile.Optional(html);
        using OutputFile? svgFile = OutputFile.Optional(svg);
        using OutputFile? animationFile = OutputFile.Optional(animated);
        using OutputFile? csvFile = OutputFile.Optional(csv);
        using ReplayPage? page = html is null ? null : new ReplayPage(input.CanSeek ? input.Length : 0);
        Animation? animation = animated is null ? null : new Animation();
        (RecordingHeader Header, Snapshot Snapshot) last = (null!, Snapshot.Empty);
        Play(path, input, (header, snapshot) =>
        {
            cancel.ThrowIfCancellationRequested();
            page?.Add(header, snapshot);
            animation?.Add(header, snapshot);
            last = (header, snapshot);
        });
        htmlFile?.WriteText(page!.Write);
        svgFile?.WriteText(to => MapPicture.Write(to, last.Header, last.Snapshot));
        animationFile?.WriteText(animation!.Write);
        csvFile?.WriteText(to => BlackBoxCsv.Write(to, last.Snapshot.Incidents));
        Array.ForEach([htmlFile, svgFile, animationFile, csvFile], file => file?.Commit());
        if (csv is not null)
        {
            IEnumerable<string> lines = last.Snapshot.Incidents.Select(BlackBoxCsv.Describe);
            _terminal.Error.WriteLine(string.Join('\n', lines.DefaultIfEmpty("bfdn: the mission has no incident.")));
        }

        if (!last.Snapshot.End)
        {
            string time = last.Header.CountsRounds ? $"round {last.Snapshot.Time:N0}" : $"{last.Snapshot.Time / 1000.0:N1} s";
            _terminal.Error.WriteLine($"bfdn: the recording was cut off at {time}, and is shown up to there.");
        }

        if (page is { Stride: > 1 })
        {
            _terminal.Error.WriteLine($"bfdn: the recording is more than a browser can hold, so the page has one frame in {page.Stride}.");
        }

        return ExitCode.Complete;
    }

    private void Play(string path, Stream input, Action<RecordingHeader, Snapshot> show)
    {
        if (path == "-" || !input.CanSeek || !JournalPlayback.IsJournal(input))
        {
            foreach ((RecordingHeader header, Snapshot snapshot) in RecordingReader.Read(input, path == "-" ? "standard input" : path))
            {
                show(header, snapshot);
            }
        }
        else if (JournalPlayback.Play(path, show))
        {
            _terminal.Error.WriteLine($"bfdn: {path}-wal is missing or cut, so the end of the mission may be missing too.");
        }
    }

    private Stream Open(string path)
    {
        try
        {
            // A mission may still be writing to it.
            return path == "-" ? _terminal.OpenInput() : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string why = path switch
            {
                _ when Directory.Exists(path) => "it is a folder.",
                _ when File.Exists(path) => problem.Message,
                _ => "there is no such file.",
            };
            throw new InputException($"cannot read {path}: {why}", problem);
        }
    }
}
