namespace Bfdn.Emulator;

/// <summary>A robot that was a board on a desk.</summary>
/// <param name="Robot">Numbered from 1.</param>
public sealed record BoardResult(int Robot, string Name)
{
    /// <summary>Null unless it drove on a floor.</summary>
    public StepTimes? Steps { get; init; }

    /// <summary>Why it cannot drive safely, or null.</summary>
    public string? WhyUnsafe { get; init; }

    /// <summary>Null where the mission has not shown it.</summary>
    public bool? CanDrive { get; init; }
}

/// <summary>What a board measured for the control steps in which its motors ran.</summary>
/// <param name="BusMs">The mean time that was added to each, for the transfers with sensors that a bare board lacks.</param>
public sealed record StepTimes(int Count, double MedianMs, double WorstMs, double BusMs);
