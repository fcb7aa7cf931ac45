using Bfdn.Emulator.Comparing;
using Bfdn.Planner.Missions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Bfdn.Viewer.Pictures;

/// <summary>Rounds or seconds against fleet size or nodes, one line a strategy, as SVG.</summary>
public static class SummaryChart
{
    private const int LongestTitle = 80;

    /// <summary>Figures further apart than this factor get a logarithmic axis.</summary>
    private const double WidestLinear = 20;

    /// <summary>Colours from Okabe and Ito's palette for colour-blind readers, and a shape for print.</summary>
    private static readonly (string Colour, MarkerType Marker)[] Looks =
    [
        ("#D55E00", MarkerType.Circle), ("#E69F00", MarkerType.Square), ("#CC79A7", MarkerType.Diamond),
        ("#0072B2", MarkerType.Triangle), ("#009E73", MarkerType.Star),
    ];

    /// <summary>For users' own strategies, in the order given.</summary>
    private static readonly (string Colour, MarkerType Marker)[] CustomLooks =
        [("#56B4E9", MarkerType.Circle), ("#5D3A9B", MarkerType.Square), ("#8C510A", MarkerType.Triangle)];

    public static string Svg(Summary summary)
    {
        // The end of a long path is the part that names the world.
        string title = summary.Title.Length > LongestTitle
            ? summary.Title[..(summary.Title.IndexOf(" on ", StringComparison.Ordinal) + 4)] + "..." + summary.Title[^(LongestTitle - 30)..]
            : summary.Title;

        // Bounds and users' strategies have long names, and OxyPlot lets the third line of a horizontal legend fall off the picture.
        bool listsLegend = summary.Rows.Any(row => row.Strategy is not null && StrategyCatalog.All.All(known => known.Name != row.Name));
        int height = listsLegend ? 500 + (22 * summary.Rows.Count) : 540;
        var model = new PlotModel
        {
            // XML cannot hold every character that a file name can.
            Title = string.Concat(title.EnumerateRunes().Select(letter => letter.Value is 0xFFFE or 0xFFFF ? "?" : letter.ToString())),
            TitleFontSize = 15,
            DefaultFont = "Arial, Helvetica, sans-serif",
            DefaultFontSize = 13,
            Background = OxyColors.White,
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new OxyThickness(16),
            Legends =
            {
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.BottomLeft,
                    LegendOrientation = listsLegend ? LegendOrientation.Vertical : LegendOrientation.Horizontal,
                    LegendMaxWidth = 600,
                    LegendFontSize = 13,
                    LegendLineSpacing = 6,
                    LegendSymbolLength = 30,
                },
            },
            Axes =
            {
                new CategoryAxis
                {
                    Title = summary.Axis,
                    ItemsSource = summary.Columns.Select(column => $"{column:N0}").ToList(),
                    IsTickCentered = true,
                    AxisTitleDistance = 8,
                    Minimum = -0.25,
                    Maximum = summary.Columns.Count - 0.75,
                },
                MeansAxis(
                    summary.Unit.ToLowerInvariant(),
                    [.. summary.Rows.SelectMany(series => series.Figures).Select(figure => figure.Mean).OfType<double>()]),
            },
        };
        foreach (SummaryRow series in summary.Rows)
        {
            LineSeries line = Line(series, summary);
            line.Points.AddRange(
                series.Figures.Select((figure, at) => figure.Partial ? DataPoint.Undefined : new DataPoint(at, figure.Mean!.Value)));
            model.Series.Add(line);
        }

        // Not every viewer knows dominant-baseline.
        return SvgExporter.ExportToString(
            model, width: 800, height, isDocument: false, new WideText(), useVerticalTextAlignmentWorkaround: true);
    }

    private static Axis MeansAxis(string unit, List<double> means)
    {
        double least = means.Min();
        double most = means.Max();
        Axis axis = least > 0 && most > WidestLinear * least
            ? new LogarithmicAxis { Title = $"{unit} (logarithmic)", Minimum = least / 1.3, Maximum = 1.3 * most }
            : new LinearAxis { Title = unit, Minimum = 0, Maximum = (1.05 * most) + 1, MinimumMajorStep = 1, MinorTickSize = 0 };
        axis.Position = AxisPosition.Left;
        axis.StringFormat = "N0";
        axis.AxisTitleDistance = 24;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColors.Gainsboro;
        return axis;
    }

    /// <summary>A built-in strategy looks the same in every chart.</summary>
    private static (string Colour, MarkerType Marker) LookOf(string strategy, Summary summary)
    {
        List<string> builtIn = [.. StrategyCatalog.All.Select(known => known.Name)];
        return builtIn.Contains(strategy)
            ? Looks[builtIn.IndexOf(strategy) % Looks.Length]
            : CustomLooks[summary.Rows.Select(row => row.Name).Except(builtIn).ToList().IndexOf(strategy) % CustomLooks.Length];
    }

    private static LineSeries Line(SummaryRow series, Summary summary)
    {
        // A strategy's bound has its colour.
        bool isLowerBound = series.Name == Summary.LowerBoundName;
        (string colour, MarkerType marker) = series.Strategy is null
            ? (isLowerBound ? "#000000" : "#808080", isLowerBound ? MarkerType.Plus : MarkerType.Cross)
            : LookOf(series.Strategy, summary);
        LineStyle referenceStyle = isLowerBound ? LineStyle.Dot : LineStyle.Dash;
        return new LineSeries
        {
            Title = series.Name,
            Color = OxyColor.Parse(colour),
            LineStyle = series.IsReference ? referenceStyle : LineStyle.Solid,
            MarkerType = marker,
            MarkerSize = 4,
            MarkerFill = series.IsReference ? OxyColors.White : OxyColor.Parse(colour),
            MarkerStroke = OxyColor.Parse(colour),
        };
    }

    /// <summary>Measures text generously: the viewer's font may be wider than Arial, and the legend is clipped to its measure.</summary>
    private sealed class WideText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        private const double EmsALetter = 0.65;

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(EmsALetter * fontSize * text.Length, fontSize);
    }
}
