extends Node2D
## Walks a knight about a room from another game. A golem turns red when the knight hits it.

enum Move { STAND, WALK, JUMP, STRIKE }

const PIXELS_A_SECOND := 70.0

@onready var knight: RetrocelSprite2D = $Knight
@onready var golem: RetrocelSprite2D = $Golem
@onready var reach: Area2D = $Knight/Reach
@onready var help: Label = $Help


func _ready() -> void:
	knight.animation_finished.connect(func() -> void: knight.looping = true)
	get_window().files_dropped.connect(_show_own_game)


func _process(delta: float) -> void:
	var is_striking := not knight.looping
	golem.modulate = Color.RED if is_striking and reach.has_overlapping_areas() else Color.WHITE
	if is_striking:
		return
	var direction := Input.get_axis("ui_left", "ui_right")
	if direction != 0.0:
		knight.flip_h = direction < 0.0
		knight.position.x += direction * PIXELS_A_SECOND * delta
	if Input.is_action_just_pressed("ui_accept"):
		knight.looping = false
		knight.play(Move.STRIKE)
	else:
		knight.play(Move.WALK if direction != 0.0 else Move.STAND)


func _show_own_game(files: PackedStringArray) -> void:
	var game := RetrocelGame.new()
	if game.open(files[0]) != OK or game.get_items().is_empty():
		help.text = game.get_error_message()
		return
	golem.game = game
	golem.item = game.get_items()[randi() % game.get_items().size()]
	help.text = "%s: %s %s" % [game.get_title(), golem.item, golem.get_error_message()]
