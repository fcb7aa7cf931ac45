using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Scenarios;
using Bfdn.Robot.Diagnostics;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Physical;

/// <summary>A robot of assorted parts, with the reference robot's settings, that has tried to calibrate itself.</summary>
internal sealed record CalibrationTrial(RobotBuild Build, PhysicalRobot Robot)
{
    /// <summary>Wiring mistakes, each with what a self-test should say of it.</summary>
    public static IReadOnlyDictionary<WiringFaults, Finding> Mistakes { get; } = new Dictionary<WiringFaults, Finding>
    {
        [WiringFaults.LeftLeadsSwapped] = Finding.LeftLeadsSwapped,
        [WiringFaults.RightLeadsSwapped] = Finding.RightLeadsSwapped,
        [WiringFaults.LeftLeadsSwapped | WiringFaults.RightLeadsSwapped] = Finding.BothLeadsSwapped,
        [WiringFaults.LeftMotorOpen] = Finding.LeftMotorDead,
        [WiringFaults.RightMotorOpen] = Finding.RightMotorDead,
        [WiringFaults.LeftEncoderDead] = Finding.LeftEncoderDead,
        [WiringFaults.RightEncoderDead] = Finding.RightEncoderDead,
        [WiringFaults.MotorsExchanged] = Finding.EncodersExchanged,
        [WiringFaults.EncodersExchanged] = Finding.EncodersExchanged,
        [WiringFaults.MotorsExchanged | WiringFaults.EncodersExchanged] = Finding.SidesExchanged,
        [WiringFaults.SideSensorsExchanged] = Finding.SidesExchanged,
        [WiringFaults.MotorsExchanged | WiringFaults.EncodersExchanged | WiringFaults.SideSensorsExchanged] = Finding.Mirrored,
        [WiringFaults.LeftSensorMissing] = Finding.LeftSensorMissing,
        [WiringFaults.FrontSensorMissing] = Finding.FrontSensorMissing,
        [WiringFaults.RightSensorMissing] = Finding.RightSensorMissing,
        [WiringFaults.LeftAndFrontSensorsExchanged] = Finding.LeftAndFrontSensorsExchanged,
        [WiringFaults.RightAndFrontSensorsExchanged] = Finding.RightAndFrontSensorsExchanged,
        [WiringFaults.NoWatchdog] = Finding.WatchdogDead,
    };

    public static CalibrationTrial Run(int seed, WiringFaults wiring, int controlMs)
    {
        var build = RobotBuild.Assorted(new SeededRandom(~seed)) with { Wiring = wiring };
        var robot = PhysicalRobot.Build(CalibrationLayout.Floor(), CalibrationLayout.Start, new Noise(1, seed), controlMs, build);
        robot.Body.Diagnose(calibrate: true);
        robot.Finish();
        return new CalibrationTrial(build, robot);
    }

    /// <summary>A mission for this robot alone, after a reboot, so that it has only what it wrote to its flash.</summary>
    public MissionSetup Mission(World world) => new(world, 1)
    {
        MakeBody = (_, tags) => new PhysicalBody(world, new IdealBody(world, tags), new PhysicalRobot(Robot.Chassis, Robot.Board)),
    };
}
