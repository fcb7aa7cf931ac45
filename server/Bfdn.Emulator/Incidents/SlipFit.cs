using Bfdn.Emulator.Physical;
using Bfdn.Protocol;
using Bfdn.Robot.Motion;

namespace Bfdn.Emulator.Incidents;

/// <summary>
/// Looks for a wheel that slipped. In a maze every short beam ends on a line of the grid, whichever walls stand. So a stretch of the
/// box is driven again from the encoders, once with tyres that grip and then with each kind of slip, and each path is scored by
/// where its beams end. A slip is found only if it fits well, and far better than grip does from any likely start.
/// </summary>
internal sealed class SlipFit
{
    private const int SearchedMs = 7000;
    private const int WindowGapMs = 400;

    /// <summary>More than a sound board makes in a window. It bounds the work that a box can ask for.</summary>
    private const int MostSteps = 100;

    /// <summary>A sample is about this old when it is read.</summary>
    private const double SampleAgeMs = 32;

    /// <summary>A beam costs nothing up to the first of these standard deviations, and 1 from the second on.</summary>
    private const double Hit = 1.5, Outlier = 4;
    private const double PastPost = 0.15;
    private const double HalfCone = 0.22;
    private const double UsualChangeMm = 4;
    private const double MostLeft = 0.6;
    private const double NoGain = 2;
    private const double MostMeanCost = 0.2;

    /// <summary>The shares of its rim's way that a slipping wheel is tried with.</summary>
    private static readonly double[] Grips = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7];

    private static readonly int[] WindowsMs = [800, 1600];

    private readonly BoxData _box;
    private readonly Pose[] _mounts;
    private readonly double _noise;
    private readonly int _first;
    private readonly int _last;

    private SlipFit(BoxData box, double noise, int first, int last)
    {
        (_box, _noise, _first, _last) = (box, noise, first, last);
        _mounts = [.. Enumerable.Range(0, Sensor.Count).Select(box.Mount)];
    }

    /// <summary>The slip that explains the most, however little that is. Null if grip explains all.</summary>
    public static Slip? Find(BoxData box)
    {
        double noise = NoiseOf(box);
        Slip? best = null;
        for (int endMs = box.LastDrivenMs + WindowGapMs; endMs > box.LastDrivenMs - SearchedMs; endMs -= WindowGapMs)
        {
            foreach (int windowMs in WindowsMs)
            {
                int last = box.Steps.FindLastIndex(step => step.TimeMs <= endMs);
                int first = box.Steps.FindIndex(step => step.TimeMs >= Math.Min(0, endMs) - windowMs);
                if (last - first is > 0 and <= MostSteps)
                {
                    best = new SlipFit(box, noise, first, last).Compare(best?.Gain ?? NoGain) ?? best;
                }
            }
        }

        return best is null ? null : best with { Gain = best.Gain / noise };
    }

    /// <summary>At least 1: how many times more than usual the readings of near side walls scatter.</summary>
    private static double NoiseOf(BoxData box)
    {
        double[] changes =
        [
            .. from pair in box.Steps.Zip(box.Steps.Skip(1))
               from side in (int[])[Sensor.Left, Sensor.Right]
               let readings = (First: pair.First.Ranges[side], Second: pair.Second.Ranges[side])
               where Math.Min(readings.First, readings.Second) >= 0 && Math.Max(readings.First, readings.Second) < box.Geometry.CellMm / 2
               orderby Math.Abs(readings.First - readings.Second)
               select (double)Math.Abs(readings.First - readings.Second),
        ];
        return changes.Length == 0 ? 1 : Math.Max(1, changes[changes.Length / 2] / UsualChangeMm);
    }

    /// <summary>The best slip in this stretch, if it gains more than so much over grip.</summary>
    private Slip? Compare(double leastGain)
    {
        Pose start = _box.Steps[_first].Pose;
        double grip = Score(start, null).Cost;
        double[] spread = [0, -_noise, _noise, -2 * _noise, 2 * _noise];
        foreach (Pose shifted in spread.SelectMany(x => spread.SelectMany(y => spread.Select(turn =>
            new Pose(start.X + (6 * x), start.Y + (6 * y), start.Heading + (0.04 * turn))))))
        {
            grip = grip <= leastGain ? grip : Math.Min(grip, Score(shifted, null).Cost);
        }

        if (grip <= leastGain)
        {
            return null;
        }

        IEnumerable<Slip> slips =
            from step in Enumerable.Range(_first, _last - _first)
            from share in Grips
            from wheels in Enumerable.Range(1, 3)
            select new Slip(step, Left: (wheels & 1) != 0, Right: (wheels & 2) != 0, share);
        (Slip slip, (double cost, int beams)) = slips.Select(slip => (slip, Fit: Score(start, slip))).MinBy(tried => tried.Fit.Cost);
        return grip - cost > leastGain && cost < MostMeanCost * beams && cost < MostLeft * grip ? slip with { Gain = grip - cost } : null;
    }

    private (double Cost, int Beams) Score(Pose pose, Slip? slip)
    {
        (double cost, int beams) = (0, 0);
        for (int index = _first + 1; index <= _last; index++)
        {
            BoxStep step = _box.Steps[index];
            bool slips = index > slip?.From;
            double left = _box.RolledMm(0, index - 1, index) * (slips && slip!.Left ? slip.Grip : 1);
            double right = _box.RolledMm(1, index - 1, index) * (slips && slip!.Right ? slip.Grip : 1);
            double sampled = Math.Max(0, 1 - (SampleAgeMs / Math.Max(1, step.StepMs)));
            Pose seenFrom = Roll(pose, left * sampled, right * sampled);
            pose = Roll(pose, left, right);
            for (int sensor = 0; sensor < Sensor.Count; sensor++)
            {
                if (IsOfUse(step, sensor))
                {
                    cost += Cost(seenFrom, _mounts[sensor], step.Ranges[sensor]);
                    beams++;
                }
            }
        }

        return (cost, beams);
    }

    /// <summary>A long beam is too wide to end on one wall, and one through a known gap ahead may follow a robot.</summary>
    private bool IsOfUse(BoxStep step, int sensor) => step.Ranges[sensor] >= 0
        && step.Ranges[sensor] < (sensor == Sensor.Front && step.Gaps.HasFlag(KnownGaps.Ahead) ? 0.3 : 1.4) * _box.Geometry.CellMm;

    private Pose Roll(Pose pose, double left, double right)
    {
        double turn = (right - left) / _box.TrackMm;
        (double sin, double cos) = Math.SinCos(pose.Heading + (turn / 2));
        return new Pose(pose.X + (cos * (left + right) / 2), pose.Y + (sin * (left + right) / 2), pose.Heading + turn);
    }

    private double Cost(Pose pose, Pose mount, int mm)
    {
        (double sin, double cos) = Math.SinCos(pose.Heading);
        (double north, double east) = Math.SinCos(pose.Heading + mount.Heading);
        double x = pose.X + (cos * mount.X) - (sin * mount.Y);
        double y = pose.Y + (sin * mount.X) + (cos * mount.Y);
        double miss = Math.Min(Miss(x + (east * mm), east, mm), Miss(y + (north * mm), north, mm));
        double cost = Math.Clamp((miss - Hit) / (Outlier - Hit), 0, 1);
        return cost > PastPost && ClipsPost(x, y, east, north, mm) ? PastPost : cost;
    }

    /// <summary>A beam that has a post of the sensor's own cell in its cone reads anything from there on.</summary>
    private bool ClipsPost(double x, double y, double east, double north, int mm)
    {
        (double cellMm, double wallMm, _) = _box.Geometry;
        for (int corner = 0; corner < 4; corner++)
        {
            double dx = ((Math.Round(x / cellMm) + (corner & 1) - 0.5) * cellMm) - x;
            double dy = ((Math.Round(y / cellMm) + (corner >> 1) - 0.5) * cellMm) - y;
            double along = (dx * east) + (dy * north);
            if (along > 0 && along < mm + wallMm && Math.Abs((dx * north) - (dy * east)) < wallMm + (HalfCone * along))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>How many standard deviations a beam's end is from the nearest face of a wall that it could meet on this axis.</summary>
    private double Miss(double end, double direction, int mm)
    {
        (double cellMm, double wallMm, _) = _box.Geometry;
        double square = Math.Abs(direction);
        double beyondFace = (Math.Sign(direction) * end) - ((cellMm - wallMm) / 2);
        double missMm = (beyondFace - (cellMm * Math.Round(beyondFace / cellMm))) / square;

        // A slanted beam reads short, for the near side of its cone is the brighter.
        double shortMm = 0.04 * mm * (1 - (square * square)) / (square * square);
        return square < 0.35 ? Outlier : Math.Abs(missMm + shortMm) / ((_noise * (3.5 + (0.035 * mm))) + (shortMm / 2));
    }

    /// <param name="From">The last step with grip.</param>
    /// <param name="Grip">The share of its rim's way that a slipping wheel covers.</param>
    public sealed record Slip(int From, bool Left, bool Right, double Grip)
    {
        /// <summary>About how many more beams it explains than grip does, divided by the sensors' noise.</summary>
        public double Gain { get; init; }
    }
}
