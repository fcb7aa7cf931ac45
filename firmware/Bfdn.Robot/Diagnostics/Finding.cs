namespace Bfdn.Robot.Diagnostics
{
    /// <summary>What a self-test or a calibration found wrong. Members for each side are in the order left, front, right.</summary>
    internal enum Finding
    {
        None,
        LeftSensorMissing,
        FrontSensorMissing,
        RightSensorMissing,
        LeftSensorSeesNoWall,
        FrontSensorSeesNoWall,
        RightSensorSeesNoWall,
        LeftAndFrontSensorsExchanged,
        RightAndFrontSensorsExchanged,
        LeftMotorDead,
        RightMotorDead,
        LeftEncoderDead,
        RightEncoderDead,
        LeftLeadsSwapped,
        RightLeadsSwapped,
        BothLeadsSwapped,
        EncodersExchanged,
        SidesExchanged,
        Mirrored,
        NoGrip,
        WheelStuck,
        WatchdogDead,
        SlowSteps,
        NotCalibrated,
        WrongLayout,
        LostItsWay,
        NotSaved,
    }

    internal static class Findings
    {
        /// <summary>The member for a wheel or a sensor, given the member for the left one.</summary>
        public static Finding For(Finding left, int index) => (Finding)((int)left + index);

        public static string Describe(Finding finding) => finding switch
        {
            Finding.LeftSensorMissing => Missing("left"),
            Finding.FrontSensorMissing => Missing("front"),
            Finding.RightSensorMissing => Missing("right"),
            Finding.LeftSensorSeesNoWall => NoWall("left"),
            Finding.FrontSensorSeesNoWall => NoWall("front"),
            Finding.RightSensorSeesNoWall => NoWall("right"),
            Finding.LeftAndFrontSensorsExchanged => "the front sensor is plugged into the left sensor's channel",
            Finding.RightAndFrontSensorsExchanged => "the front sensor is plugged into the right sensor's channel",
            Finding.LeftMotorDead => "the left motor does not turn: check its leads, the battery and the watchdog timer",
            Finding.RightMotorDead => "the right motor does not turn: check its leads",
            Finding.LeftEncoderDead => "the left encoder is dead: its wheel turns and it counts nothing",
            Finding.RightEncoderDead => "the right encoder is dead: its wheel turns and it counts nothing",
            Finding.LeftLeadsSwapped => "the left motor runs backwards: swap its two leads",
            Finding.RightLeadsSwapped => "the right motor runs backwards: swap its two leads",
            Finding.BothLeadsSwapped => "both motors run backwards: swap the two leads of each",
            Finding.EncodersExchanged => "each motor turns the other's encoder: the encoders, or the motors, are exchanged",
            Finding.SidesExchanged => "left and right are exchanged, in the side sensors or in the motors with their encoders",
            Finding.Mirrored => "the layout turns left, or left and right are exchanged in both the motors and the side sensors",
            Finding.NoGrip => "a wheel turns and the robot does not move: it is lifted, or a wheel is loose",
            Finding.WheelStuck => "a wheel stuck, or its encoder stopped counting",
            Finding.WatchdogDead => "the watchdog timer does not stop the motors: check that only it drives nSLEEP",
            Finding.SlowSteps => "the control steps are too slow to drive",
            Finding.NotCalibrated => "the wiring is right, but an encoder's sign or scale differs from the settings: calibrate",
            Finding.WrongLayout => "the walls are not those of the calibration layout",
            Finding.LostItsWay => "the robot could not drive the calibration layout",
            Finding.NotSaved => "the result was not saved",
            _ => "nothing is wrong",
        };

        private static string Missing(string side) => "the " + side + " distance sensor is missing: it gives no reading";

        private static string NoWall(string side) =>
            "the " + side + " distance sensor sees no wall where one should be: uncover it, and face the robot into a dead end";
    }
}
