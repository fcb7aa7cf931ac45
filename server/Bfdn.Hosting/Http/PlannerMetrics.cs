using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Prometheus;

namespace Bfdn.Hosting.Http;

/// <summary>A planner's figures for Prometheus, taken on its thread at each scrape. No label holds a name that a robot chose.</summary>
internal static class PlannerMetrics
{
    public static CollectorRegistry Of(PlannerHost host, EmbeddedBroker? broker)
    {
        CollectorRegistry registry = Metrics.NewCustomRegistry();
        MetricFactory metrics = Metrics.WithCustomRegistry(registry);
        MissionPlanner planner = host.Planner;
        HostCounters counters = host.Counters;
        void Level(string name, string help, double value) => metrics.CreateGauge(name, help).Set(value);
        void Total(string name, string help, double value) => metrics.CreateCounter(name, help).IncTo(value);

        Gauge phase = metrics.CreateGauge("bfdn_phase", "1 for the phase that the mission is in.", "phase");
        foreach (MissionPhase each in Enum.GetValues<MissionPhase>().Where(each => each != MissionPhase.None))
        {
            phase.WithLabels(each.ToWord()).Set(each == planner.Phase ? 1 : 0);
        }

        Gauge robots = metrics.CreateGauge("bfdn_robots", "Robots that have joined, by state.", "state");
        foreach (string state in MissionStatus.RobotStates)
        {
            robots.WithLabels(state).Set(planner.Sessions.Count(session => MissionStatus.StateOf(session) == state));
        }

        Counter messages = metrics.CreateCounter("bfdn_messages_total", "Robots' messages, by what became of them.", "verdict");
        foreach ((string outcome, long count) in counters.Messages())
        {
            messages.WithLabels(outcome).IncTo(count);
        }

        Level("bfdn_nodes_visited", "Nodes on the map. Among tags that is the root alone.", planner.Map.Count);
        Level("bfdn_openings", "Edges on the map whose far end is unknown.", planner.Map.UnexploredPorts);
        Level("bfdn_broker_connected", "1 while the planner has its broker.", host.IsConnected ? 1 : 0);
        Total("bfdn_grants_total", "Moves granted in the whole mission; among tags, trips.", planner.MovesGranted);
        Total("bfdn_replies_dropped_total", "Replies that could not be handed to the broker.", counters.RepliesDropped);
        Total("bfdn_journal_commits_total", "Transactions written to the journal.", counters.Commits);
        Total("bfdn_journal_commit_seconds_total", "Time spent on those transactions.", counters.CommitTime.TotalSeconds);
        if (broker is not null)
        {
            Total("bfdn_broker_denied_total", "Sign-ins, subscriptions and messages that the accounts did not allow.", broker.Denied);
            Total("bfdn_broker_oversized_total", "Connections closed for a packet beyond the limit.", broker.Oversized);
        }

        AddHealth(metrics, planner);
        using var process = System.Diagnostics.Process.GetCurrentProcess();
        Level("process_resident_memory_bytes", "Resident memory.", process.WorkingSet64);
        Total("process_cpu_seconds_total", "Processor time used.", process.TotalProcessorTime.TotalSeconds);
        return registry;
    }

    /// <summary>A robot's label is its place in the status's fleet, from 1.</summary>
    private static void AddHealth(MetricFactory metrics, MissionPlanner planner)
    {
        void Each(string name, string help, Func<RobotHealth, double?> figure)
        {
            Gauge gauge = metrics.CreateGauge(name, $"{help} The label is the robot's place in the status's fleet.", "robot");
            foreach ((int index, Session session) in planner.Sessions.Index())
            {
                if (session.Health is { } health && figure(health) is { } value)
                {
                    gauge.WithLabels($"{index + 1}").Set(value);
                }
            }
        }

        Each("bfdn_robot_battery_volts", "The battery's voltage.", health => health.BatteryVolts);
        Each("bfdn_robot_battery_low", "1 while the battery is low.", health => health.LowBattery ? 1 : 0);
        Each("bfdn_robot_step_mean_seconds", "The mean of recent control steps on the move.", health => health.MeanStepMs / 1000.0);
        Each("bfdn_robot_step_worst_seconds", "The longest such step since it was started.", health => health.WorstStepMs / 1000.0);
        Each("bfdn_robot_heap_free_bytes", "Free heap after the last collection.", health => health.FreeHeapBytes);
        Each("bfdn_robot_last_fault", "The number that its light flashes for its last fault, or 0.", health => health.FaultNumber);
    }
}
