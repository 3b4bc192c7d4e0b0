extends SceneTree
## Prints the animations of `fighter.tres` that an AnimationLibrary also takes.


func _initialize() -> void:
	var frames: SpriteFrames = load("res://fighter.tres")
	var library := AnimationLibrary.new()
	for animation in frames.get_animation_names():
		if frames.get_frame_count(animation) > 0 and library.add_animation(animation, Animation.new()) == OK:
			print("imports: ", animation)
	quit()
