using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Fleets;
using Bfdn.Hosting.Journal;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Microsoft.Extensions.Time.Testing;

namespace Bfdn.Tests.Service;

/// <summary>A planner that runs in the test's process until it ends or is disposed.</summary>
internal sealed class RunningPlanner : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();

    public RunningPlanner(HostSettings settings, MissionOptions? options = null, MissionJournal? journal = null)
    {
        Host = new PlannerHost(settings, options ?? new MissionOptions(), journal);
        Ended = Host.RunAsync(_stop.Token).WaitAsync(Eventually.Limit);
    }

    public PlannerHost Host { get; }

    public Task Ended { get; }

    public Task<MissionStatus> StatusAsync() => Host.InvokeAsync(_ => MissionStatus.Of(Host));

    public Task ConnectedAsync() => Eventually.True(() => Host.IsConnected, "the planner connects");

    /// <summary>Runs the clock through the wait for an answer from the lease's last holder.</summary>
    public Task ConnectOnFakeTimeAsync() =>
        ((FakeTimeProvider)Host.Settings.Time).AdvanceUntilAsync(() => Host.IsConnected, "the planner connects");

    public Task UntilAsync(Func<MissionPlanner, bool> condition, string what) => Eventually.True(() => Host.InvokeAsync(condition), what);

    /// <summary>Runs the planner's clock forward, a tick at a time, until a condition holds. The settings must have this clock.</summary>
    public async Task AdvanceUntilAsync(Func<MissionPlanner, bool> condition)
    {
        while (!Ended.IsCompleted)
        {
            ((FakeTimeProvider)Host.Settings.Time).Advance(TimeSpan.FromMilliseconds(100));
            var met = Host.InvokeAsync(condition);
            await ((Task)met).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (met is { IsCompletedSuccessfully: true, Result: true })
            {
                return;
            }
        }

        await Ended;
    }

    public Task AdvanceToEndAsync() => AdvanceUntilAsync(_ => false);

    /// <summary>If a robot of this fleet dies before the end, lets the time pass after which the planner gives it up.</summary>
    public async Task GiveUpOnTheDeadAsync(RunningFleet fleet)
    {
        await Eventually.True(() => fleet.Ended.IsCompleted || fleet.Fleet.Robots.Any(robot => robot.IsDead), "a robot dies");
        if (fleet.Fleet.Robots.FirstOrDefault(robot => robot.IsDead) is { } dead)
        {
            await AdvanceUntilAsync(mission => mission.Find(dead.Name)!.Presence.IsSilent);
        }
    }

    /// <summary>Pauses the mission after the first batch that meets a condition, so that it cannot run away from the test.</summary>
    public Task PauseWhenAsync(Func<MissionPlanner, bool> condition)
    {
        var paused = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Host.AfterBatch += () =>
        {
            if (!paused.Task.IsCompleted && condition(Host.Planner))
            {
                Host.Planner.Pause();
                paused.SetResult();
            }
        };
        return paused.Task.WaitAsync(Eventually.Limit);
    }

    public Task DoAsync(Action<MissionPlanner> action) => Host.InvokeAsync(action);

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Ended.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Host.DisposeAsync();
        _stop.Dispose();
    }
}

/// <summary>The same for a fleet.</summary>
internal sealed class RunningFleet : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();

    public RunningFleet(MissionSetup setup, BrokerAddress broker, int stepMs = 0, string mission = HostSettings.DefaultMission)
        : this(setup, new FleetSettings(broker, mission) { StepMs = stepMs })
    {
    }

    public RunningFleet(MissionSetup setup, FleetSettings settings)
    {
        Fleet = new RealTimeFleet(setup, settings);
        Ended = Fleet.RunAsync(_stop.Token).WaitAsync(Eventually.Limit);
    }

    public RealTimeFleet Fleet { get; }

    public Task<FleetResult> Ended { get; }

    public async Task<FleetResult> CompletesAsync()
    {
        var result = await Ended;
        Assert.IsNull(result.Problem);
        return result;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await ((Task)Ended).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Fleet.DisposeAsync();
        _stop.Dispose();
    }
}
