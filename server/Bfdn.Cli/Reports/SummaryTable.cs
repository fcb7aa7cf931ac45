using Bfdn.Emulator.Comparing;
using Spectre.Console;

namespace Bfdn.Cli.Reports;

internal static class SummaryTable
{
    public static void Show(Terminal terminal, Summary summary)
    {
        Table table = new Table().Border(TableBorder.Markdown).AddColumn(summary.Axis);
        foreach (int column in summary.Columns)
        {
            table.AddColumn(new TableColumn($"{column:N0}").RightAligned());
        }

        foreach (SummaryRow series in summary.Rows)
        {
            var style = new Style(decoration: series.IsReference ? Decoration.Dim : Decoration.None);
            table.AddRow(series.Figures.Select(Cell).Prepend(series.Name).Select(text => new Text(text, style)));
        }

        terminal.Out.WriteLine(summary.Title);
        terminal.RichOut().Write(table);
        if (summary.Rows.Any(series => series.Figures.Any(figure => figure is { Partial: true, Mean: not null })))
        {
            terminal.Out.WriteLine("* Leaves out the worlds where the mission was incomplete.");
        }
    }

    private static string Cell(Figure figure) =>
        figure.Mean is { } mean ? $"{mean:N0}{(figure.Partial ? "*" : "")}" : "incomplete";
}
