using Bfdn.Protocol;
using Bfdn.Robot.Link;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>Chooses what the light says, and works it.</summary>
    internal sealed class Indicator
    {
        private const int BlinkMs = 10000;

        private readonly IPanel _panel;
        private readonly Explorer _explorer;
        private readonly IBoardBody _body;
        private readonly Radio _radio;
        private readonly Maintenance _maintenance;
        private int _blinkMs;
        private int _clockMs;

        public Indicator(IPanel panel, Explorer explorer, IBoardBody body, Radio radio, Maintenance maintenance)
        {
            _panel = panel;
            _explorer = explorer;
            _body = body;
            _radio = radio;
            _maintenance = maintenance;
        }

        public void Blink() => _blinkMs = BlinkMs;

        /// <param name="pending">What the button would do if it were let go now.</param>
        public void Step(int elapsedMs, Activity activity, ButtonCommand pending)
        {
            _blinkMs = _blinkMs > elapsedMs ? _blinkMs - elapsedMs : 0;
            _clockMs = (_clockMs + elapsedMs) % StatusLight.PeriodMs;
            _panel.SetLight(StatusLight.IsLit(ChoosePattern(activity, pending), _clockMs));
        }

        private int ChoosePattern(Activity activity, ButtonCommand pending)
        {
            if (_blinkMs > 0 && pending == ButtonCommand.None)
            {
                return StatusLight.Blink;
            }

            if (pending == ButtonCommand.Start || activity == Activity.Scan)
            {
                return StatusLight.Working;
            }

            if (pending != ButtonCommand.None || activity == Activity.Test)
            {
                bool calibration = pending == ButtonCommand.None ? _maintenance.IsCalibrating : pending == ButtonCommand.Calibrate;
                return calibration ? StatusLight.Calibration : StatusLight.SelfTest;
            }

            // A robot that was lifted out still has the fault that stopped it, until it is started again.
            if (_explorer.Hold == HoldReason.Invited && _radio.IsUp)
            {
                return StatusLight.Invited;
            }

            if (_body.Fault != Fault.None)
            {
                return StatusLight.Of(_body.Fault);
            }

            if (!_radio.IsUp)
            {
                return StatusLight.Offline;
            }

            if (activity == Activity.None && _explorer.State == ExplorerState.Stranded)
            {
                return _explorer.Hold == HoldReason.Queued ? StatusLight.Queued : StatusLight.Stranded;
            }

            return _explorer.HasMove && !_explorer.Paused ? StatusLight.Working : StatusLight.Waiting;
        }
    }
}
