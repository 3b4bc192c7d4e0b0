extends SceneTree
## Runs `game.gd`, and saves each display frame under the time that has elapsed for its nodes.

const SECONDS := 2.85

var elapsed := 0.0


func _initialize() -> void:
	var game: Node = load("res://game.gd").new()
	root.add_child(game)
	await process_frame
	for sprite: AnimatedSprite2D in game.get_children():
		sprite.flip_h = "--mirror" in OS.get_cmdline_user_args()
	while elapsed < SECONDS:
		await RenderingServer.frame_post_draw
		root.get_texture().get_image().save_png("res://%.6f.shot.png" % elapsed)
	quit()


func _process(delta: float) -> bool:
	elapsed += delta
	return false
