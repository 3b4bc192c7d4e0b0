extends SceneTree
## Plays the named item of the demo for some seconds, and prints its signals.

const SIGNALS := [
	"frame_changed",
	"animation_looped",
	"animation_finished",
	"waiting",
	"sequence_changed",
	"actor_hidden",
	"actor_woken",
]

var sprite := RetrocelSprite2D.new()
var seconds := float(OS.get_cmdline_user_args()[1])
var heard := {"events": [], "signals": [], "seconds": 0.0}


func _initialize() -> void:
	sprite.game = RetrocelGame.new()
	sprite.game.source = "retrocel://demo"
	sprite.item = OS.get_cmdline_user_args()[0]
	sprite.animation = int(OS.get_cmdline_user_args()[2])
	sprite.event_occurred.connect(_note)
	for event: String in SIGNALS:
		sprite.connect(event, func(_actor := 0, _value := 0) -> void: heard.signals.append(event))
	root.add_child(sprite)


func _note(event: StringName, tick: int, actor: int, value: int) -> void:
	heard.events.append({"event": event, "tick": tick, "actor": actor, "value": value})


func _process(delta: float) -> bool:
	if heard.seconds >= seconds:
		heard.tick = sprite.get_tick()
		print("heard ", JSON.stringify(heard))
		return true
	heard.seconds += delta
	return false
